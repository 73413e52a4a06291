import { XML_NAMESPACE, XSI_NAMESPACE } from "../base/qname.js";
import { XMLError, callbackError, issueOf, locate, type XMLLocation } from "../base/xml-error.js";
import type { Cursor } from "../xml/read/cursor.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import { MarkupKeeper } from "./markup-keeper.js";
import { UNKNOWN, attributeAt, showName, type FoundName } from "./skipped-content.js";
import type { ReadSettings } from "./read-settings.js";

/** Accounts for what a document holds: each attribute and element is claimed, kept, refused, or reported as skipped. */
export class BaseReadWalk {
  /** Inside a migrated element, it is another one. */
  cursor: Cursor;
  settings: ReadSettings;
  /** While a hand-written format hands its element over: the attributes that the other format did not take. */
  leftAttributes: Set<number> | undefined;
  /** Undefined where the option `preserve` is off. */
  keeper: MarkupKeeper | undefined;
  readonly #claimed: number[] = [];
  #claims = 0;
  #claimedAt = -1;
  /** One more than the highest id that has been left unread. */
  #unreadIds = 0;

  constructor(cursor: Cursor, settings: ReadSettings) {
    this.cursor = cursor;
    this.settings = settings;
    this.keeper = settings.preserve === false ? undefined : new MarkupKeeper(this);
  }

  /** For a fault after which the reader could go on. `about` is its member, members, unknown name or id. */
  fault(error: unknown, _about?: object): void {
    throw error;
  }

  /** The value of an attribute, which no longer counts as unknown. */
  take(name: MarkupName): string | undefined {
    const index = this.cursor.attributeIndex(name.uri ?? "", name.local);
    if (index < 0) return undefined;
    this.claim(index);
    return this.cursor.attributeValue(index);
  }

  claim(index: number): void {
    if (!this.hasClaims) this.#claims = 0;
    this.#claimedAt = this.cursor.serial;
    this.#claimed[this.#claims++] = index;
  }

  forgetClaims(): void {
    this.#claimedAt = -1;
  }

  releaseLastClaim(): void {
    this.#claims--;
  }

  protected get hasClaims(): boolean {
    return this.#claimedAt === this.cursor.serial;
  }

  get hasClaimedAll(): boolean {
    for (let index = 0; index < this.cursor.attributeCount; index++) if (!this.isClaimed(index)) return false;
    return true;
  }

  isClaimed(index: number): boolean {
    if (!this.hasClaims) return false;
    for (let at = 0; at < this.#claims; at++) if (this.#claimed[at] === index) return true;
    return false;
  }

  /**
   * Everything that reading passes over is reported here, once. `thing` is from `showName` or `showText`, and `reason`
   * follows "as". The place is that of the innermost open element, unless one is given.
   */
  passOver(thing: string, reason: string, hint?: string, place?: XMLLocation): void {
    const { onSkip } = this.settings;
    if (!onSkip) return;
    const message = `The ${thing} was passed over, as ${reason}.`;
    try {
      onSkip(issueOf("unexpected", message, hint, place ?? this.cursor.location()));
    } catch (error) {
      throw locate(callbackError("onSkip", error), place ?? this.cursor.location());
    }
  }

  /** Whether an attribute has no meaning so far. Those of `xsi` are addressed to the reader, and are not data. */
  isSpare(index: number): boolean {
    return this.cursor.attributeUri(index) !== XSI_NAMESPACE && !this.isClaimed(index);
  }

  /** Passes over an attribute of the start tag at the cursor. */
  passAttribute(index: number, reason: string, hint?: string): void {
    if (this.leftAttributes) return void this.leftAttributes.add(index);
    if (!this.settings.onSkip) return;
    const name = attributeAt(this.cursor, index);
    this.passOver(showName(name), reason, hint, this.cursor.location(name.local));
  }

  /**
   * For an attribute of the start tag that its format has not taken: sees to those that any element may have, which are
   * those of `xsi` and `xml`. False if it is another.
   */
  keepCommonAttribute(index: number): boolean {
    if (this.isClaimed(index)) return true;
    const { cursor, keeper } = this;
    const uri = cursor.attributeUri(index);
    if (uri !== XSI_NAMESPACE && uri !== XML_NAMESPACE) return false;
    if (keeper === undefined || this.leftAttributes) {
      if (uri === XML_NAMESPACE || keeper) this.passAttribute(index, UNKNOWN);
      return true;
    }
    if (uri === XSI_NAMESPACE && cursor.attributeLocal(index) === "type") keeper.keepType(index);
    else keeper.keepAttribute(index);
    this.claim(index);
    return true;
  }

  /** At the start tag of a built-in value, whose format has taken its own attributes. `owner` starts a sentence. */
  refuseOtherAttributes(owner: string): void {
    const { cursor } = this;
    for (let index = 0; index < cursor.attributeCount; index++) {
      if (this.keepCommonAttribute(index)) continue;
      if (!this.leftAttributes) this.checkUnread(attributeAt(cursor, index), cursor.attributeValue(index), owner);
      this.passAttribute(index, UNKNOWN, `${owner} has no place for it.`);
    }
  }

  /** Refuses an attribute that `owner` has no place for, unless unknown content is skipped. */
  checkUnread(name: FoundName, value: string, owner: string): void {
    const { skipsUnknown } = this.settings;
    this.refuseReference(name, value, skipsUnknown);
    if (skipsUnknown) return;
    const hint = `${owner} has no place for it. The option unknown: "skip" drops it.`;
    const place = this.cursor.location(name.local);
    this.fault(new XMLError("unexpected", `The ${showName(name)} is not expected here.`, { ...place, hint }), name);
  }

  /**
   * For an attribute that nothing reads, in case the document was written with references, whose ids count from 0.
   * If it `isAllowed`, only a reference to such an id is refused: its element would be read as an empty value.
   */
  refuseReference({ uri, local }: FoundName, value: string, isAllowed: boolean): void {
    // An editor keeps the attribute, so nothing is lost.
    if (isAllowed && this.settings.observer) return;
    if (uri !== "" || this.settings.references || !/^\d{1,15}$/.test(value)) return;
    if (local === "id") {
      if (this.#unreadIds === 0 && value !== "0") return;
      this.#unreadIds = Math.max(this.#unreadIds, Number(value) + 1);
      if (isAllowed) return;
    } else if ((local !== "ref" && local !== "reference") || (isAllowed && Number(value) >= this.#unreadIds)) return;
    throw new XMLError("reference", `The attribute "${local}" is not expected here.`, {
      ...this.cursor.location(local),
      hint: "The document seems to have been written with references: set the option references: true. If the attribute is data, add a field for it.",
    });
  }

  /** Passes over all the spare attributes of the start tag at the cursor. */
  passAttributes(reason: string, hint?: string): void {
    if (!this.settings.onSkip) return;
    for (let index = 0; index < this.cursor.attributeCount; index++) {
      if (this.isSpare(index)) this.passAttribute(index, reason, hint);
    }
  }

  /** Passes over the element at the cursor, which no value comes from. */
  skip(reason: string, hint?: string): void {
    if (this.settings.onSkip) this.passOver(showName(this.cursor), reason, hint);
    this.cursor.skipElement();
    this.settings.observer?.skipped();
  }

  /** For a child of an element that has no place for it. `advice` is a sentence. */
  skipOrRefuse(owner: string, advice: string): void {
    const { cursor } = this;
    const message = `${owner} has no place for the element <${cursor.local}>. ${advice}`;
    if (this.settings.skipsUnknown) return this.skip(UNKNOWN, message);
    throw new XMLError("unexpected", `${message} The option unknown: "skip" drops it.`, {
      forSender: `The ${showName(cursor)} is not expected here.`,
    });
  }
}
