import { Construct, Convert, Root } from "xml-bindery";
import { POWER, TIME, type Quantity } from "./quantity.js";

/** The power that was drawn at a time since the start of the measurement. */
@Root({ name: "sample" })
@Construct("time", "power")
export class Sample {
  @Convert(TIME) readonly time: Quantity;
  @Convert(POWER) readonly power: Quantity;

  constructor(time: Quantity, power: Quantity) {
    this.time = time;
    this.power = power;
  }

  get seconds(): number {
    return this.time.to("s");
  }

  get watts(): number {
    return this.power.to("W");
  }
}
