import { XMLError } from "xml-bindery";
import { READY, type Answer, type Call, type Finding } from "../messages.js";

/** Lets the page call these methods, over a port that the user's code cannot reach. */
export function answerCalls(methods: object): void {
  const listen = ({ ports: [port] }: MessageEvent): void => {
    const send = (answer: Answer): void => port.postMessage(answer);
    port.onmessage = async ({ data: { id, method, values } }: MessageEvent<Call>) => {
      try {
        send({ id, value: await Reflect.apply(Reflect.get(methods, method), methods, values) });
      } catch (error) {
        send({ id, error: String(error) });
      }
    };
    send({ id: READY, value: undefined });
  };
  addEventListener("message", listen, { once: true });
}

/** Whatever was thrown, as data. */
export function findingOf(error: unknown, about: Finding["about"]): Finding {
  if (!(error instanceof XMLError)) return { about, code: "error", message: String(error).slice(0, 1000) };
  return about === "document" ? { about, ...error.toJSON() } : { about, code: error.code, message: error.message };
}
