/**
 * The fields of a subclass are added to the object that its constructor is given. No comparison or copy sees a private
 * one, and it costs far less than an entry in a WeakMap.
 */
// oxlint-disable-next-line typescript/no-extraneous-class -- see above
export class Existing {
  constructor(value: object) {
    return value;
  }
}
