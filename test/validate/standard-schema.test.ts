import Fastify from "fastify";
import { expect, it, onTestFinished } from "vitest";
import { Element, Root } from "xml-bindery";
import { standardSchema } from "xml-bindery/validate";

@Root({ name: "guest" })
class Guest {
  @Element() name!: string;
}

const LATIN_1 = Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><guest><name>Zoë</name></guest>', "latin1");

it("the bytes of a request keep their encoding", async () => {
  const request = new Request("http://service.invalid/", { method: "POST", body: LATIN_1 });
  expect(standardSchema(Guest)["~standard"].validate(await request.arrayBuffer())).toEqual({ value: { name: "Zoë" } });
});

it("it validates the body of a route of Fastify", async () => {
  const app = Fastify();
  onTestFinished(() => app.close());
  app.addContentTypeParser("application/xml", { parseAs: "buffer" }, (_request, body, done) => done(null, body));
  app.setValidatorCompiler(({ schema }) => (body) => {
    const { value, issues } = schema["~standard"].validate(body);
    return issues ? { error: new Error(issues[0].message) } : { value };
  });
  app.post("/", { schema: { body: standardSchema(Guest) } }, ({ body }) => body instanceof Guest && body.name);
  const post = (payload: Buffer | string) =>
    app.inject({ method: "POST", url: "/", payload, headers: { "content-type": "application/xml" } });

  expect((await post(LATIN_1)).body).toBe("Zoë");
  expect((await post("<guest/>")).json()).toMatchObject({
    statusCode: 400,
    message: expect.stringContaining("<name>"),
  });
});
