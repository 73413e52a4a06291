import { describe, expect, it } from "vitest";
import { AnyElement, Attribute, Element, ElementList, Namespace, Path, Root, Text, XMLNode, xs } from "xml-bindery";
import type { BigDecimal } from "xml-bindery/math";
import { NEEDS_SHARED, hasShared } from "../support/shared.js";
import { readAndRewrite } from "./round-trip.js";

const optional = { required: false };

class Amount {
  @Attribute({ name: "Ccy", type: xs.restrict(xs.string, { pattern: "[A-Z]{3}" }) }) currency: string;
  @Text({ type: xs.decimal }) value: BigDecimal;
}

abstract class Movement {
  @Element({ name: "Amt", type: Amount }) amount: Amount;
  @Element({ name: "CdtDbtInd", type: xs.enum(["CRDT", "DBIT"]) }) side: "CRDT" | "DBIT";
}

class Balance extends Movement {
  @Path("Tp/CdOrPrtry") @Element({ name: "Cd" }) code: string;
  @Path("Dt") @Element({ name: "Dt", type: xs.date }) date: string;
}

class Transaction {
  @Path("Refs") @Element({ name: "EndToEndId" }) id: string;
  @Path("BkTxCd/Prtry") @Element({ name: "Cd" }) code: string;
  @Path("RltdPties/Cdtr") @Element({ name: "Nm" }) creditor: string;
  @Path("RltdPties/Cdtr/PstlAdr") @Element({ name: "Ctry" }) country: string;
  @Path("RltdPties/CdtrAcct/Id") @Element({ name: "IBAN" }) iban: string;
  @Path("RmtInf") @ElementList({ entry: "Ustrd", inline: true }) remarks: string[];
}

class Entry extends Movement {
  @Element({ name: "RvslInd", type: Boolean }) isReversal: boolean;
  @Element({ name: "Sts" }) status: string;
  @Path("BookgDt") @Element({ name: "Dt", type: xs.date }) booked: string;
  @Path("ValDt") @Element({ name: "Dt", type: xs.date }) valued: string;
  @Path("BkTxCd/Prtry") @Element({ name: "Cd" }) code: string;
  @ElementList({ name: "NtryDtls", entry: "TxDtls", type: Transaction }) transactions: Transaction[];
}

class Statement {
  @Element({ name: "Id" }) id: string;
  @Element({ name: "ElctrncSeqNb", type: xs.integer, ...optional }) sequence?: bigint;
  @Element({ name: "CreDtTm", type: xs.dateTimeText }) created: string;
  @Path("Acct/Id") @Element({ name: "IBAN" }) iban: string;
  @Path("Acct") @Element({ name: "Ccy" }) currency: string;
  @ElementList({ entry: "Bal", type: Balance, inline: true }) balances: Balance[];
  @ElementList({ entry: "Ntry", type: Entry, inline: true }) entries: Entry[];
  @AnyElement() others: XMLNode[];
}

@Root({ name: "Document" })
@Namespace({ uri: "urn:iso:std:iso:20022:tech:xsd:camt.053.001.02", qualified: true })
class Camt {
  @Path("BkToCstmrStmt/GrpHdr") @Element({ name: "MsgId" }) id: string;
  @Path("BkToCstmrStmt/GrpHdr") @AnyElement() header: XMLNode[];
  @Path("BkToCstmrStmt") @ElementList({ entry: "Stmt", type: Statement, inline: true }) statements: Statement[];
}

describe.skipIf(!hasShared)(`a camt.053 bank statement ${NEEDS_SHARED}`, () => {
  it("reads to exact amounts, which add up", () => {
    const { id, statements } = readAndRewrite(Camt, "iso20022/camt.053.001.02-statement.xml");
    expect(id).toBe("CAMT053RIB000000000001");
    expect(statements[0]).toMatchObject({ sequence: 12312n, created: "2015-03-10T18:43:50+00:00" });
    expect(statements[1].entries[0]).toMatchObject({
      isReversal: false,
      booked: "2014-12-31",
      valued: "2015-01-02",
      transactions: [{ id: "000000002", country: "FR", remarks: ["Transaction Description 2"] }],
    });
    const totals = statements.map(({ balances: [opening, closing], entries: [{ amount, side }] }) => [
      opening.amount.value.add(side === "CRDT" ? amount.value : amount.value.negate()).toString(),
      closing.amount.value.toString(),
    ]);
    expect(totals).toEqual([
      ["27.00", "27.00"],
      ["20.00", "20.00"],
    ]);
  });
});
