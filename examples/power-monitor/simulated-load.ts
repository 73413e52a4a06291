// A load that swells and fades once in an hour: P(t) = 2000 W + 1500 W · sin(πt / 1 h).
import { Quantity } from "./quantity.js";
import { Sample } from "./sample.js";

const [BASE_WATTS, SWELL_WATTS, HOUR] = [2000, 1500, 3600];

/** The closed form of the integral of P over the hour. */
export const EXACT_ENERGY = new Quantity(BASE_WATTS * HOUR + (2 * SWELL_WATTS * HOUR) / Math.PI, "J");

/** A sample every two minutes, from a meter that reports in kilowatts above 3 kW. */
export function* simulatedSamples(): Generator<Sample> {
  for (let minute = 0; minute <= 60; minute += 2) {
    const watts = BASE_WATTS + SWELL_WATTS * Math.sin((Math.PI * minute) / 60);
    const power = watts > 3000 ? new Quantity(watts / 1000, "kW") : new Quantity(watts, "W");
    yield new Sample(new Quantity(minute, "min"), power);
  }
}
