// Our client against PHP's SoapServer, and PHP's SoapClient against our handler.
import { execFile, spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { build } from "xml-bindery";
import { SOAPFault, soapClient, soapHandler } from "xml-bindery/soap";
import { listen, listenerFor, rejection } from "./loopback.js";
import { PEOPLE_WSDL, definitions, load, shopOf, types } from "./wsdls.js";

const hasPHP = spawnSync("php", ["-r", 'exit(extension_loaded("soap") ? 0 : 1);']).status === 0;
const folder = mkdtempSync(join(tmpdir(), "xml-bindery-php-"));
afterAll(() => rmSync(folder, { recursive: true }));

const PAIR = '<part name="a" type="t:Person"/><part name="b" type="t:Person"/>';
const LITERAL_WSDL = definitions(
  types(
    '<xs:complexType name="Person"><xs:sequence><xs:element name="name" type="xs:string"/></xs:sequence></xs:complexType>',
  ) + shopOf([{ name: "Pair", style: "rpc", input: PAIR, output: PAIR }]),
);
const { Shop, Person, Address, Problem } = load(PEOPLE_WSDL);

const SERVER = `
class Shop {
  function Meet($people) {
    if (!$people) throw new SoapFault("Client", "Nobody came", null, (object) ["codes" => ["x", "y"]], "f0");
    $people[0]->tags[] = $people[0]->home === $people[1]->home ? "together" : "apart";
    $people[0]->age += 1;
    $people[0]->friend = $people[1];
    $people[1]->friend = $people[0];
    return $people;
  }
  function Pair($a, $b) { return ["a" => $a, "b" => $a]; }
  function Rows($grid) { return array_reverse($grid); }
  function Save($data) { return strrev($data); }
  function Stop() {}
}
$server = new SoapServer($wsdl, $options);
$server->setClass("Shop");
$server->handle();`;

const CLIENT = `
$client = new SoapClient($wsdl, $options + ["location" => $argv[1]]);
$home = (object) ["city" => "Tromsø"];
$people = $client->Meet([
  (object) ["name" => "Ann", "age" => 30, "home" => $home, "friend" => null, "tags" => ["a", "<b>"]],
  (object) ["name" => "Bob", "age" => null, "home" => $home, "friend" => null, "tags" => null],
]);
$seen = [$people[0]->age, $people[0]->tags, $people[1]->home->city, $people[0]->home === $people[1]->home];
$seen[] = $people[0]->friend->friend === $people[0];
$seen[] = $client->Rows([[1, 2], [], [3]]);
try { $client->Meet([]); } catch (SoapFault $fault) { $seen[] = [$fault->getMessage(), $fault->detail->fault->enc_value->codes]; }
echo json_encode($seen);`;

describe.skipIf(!hasPHP).each([
  ["1.1", "Old", "New"],
  ["1.2", "New", "Old"],
])("with PHP in SOAP %s (skipped without php-cli and php-soap)", (version, port, otherPort) => {
  /** PHP takes the first port, whatever its version. */
  function script(wsdl: string, code: string): string {
    const own = mkdtempSync(join(folder, "script-"));
    writeFileSync(join(own, "shop.wsdl"), wsdl.replace(new RegExp(`<port name="${otherPort}".*?</port>`), "").trim());
    const options = `["cache_wsdl" => WSDL_CACHE_NONE, "soap_version" => SOAP_${version.replace(".", "_")}]`;
    writeFileSync(join(own, "main.php"), `<?php $wsdl = __DIR__ . "/shop.wsdl"; $options = ${options}; ${code}`);
    return join(own, "main.php");
  }

  async function serve(wsdl: string): Promise<string> {
    const server = spawn("php", ["-S", "127.0.0.1:0", script(wsdl, SERVER)], { cwd: folder });
    onTestFinished(() => void server.kill());
    let log = "";
    return new Promise((resolve, reject) => {
      server.on("exit", () => reject(new Error(log)));
      server.stderr.on("data", (chunk) => {
        const url = /\((http:\/\/127\.0\.0\.1:\d+)\) started/.exec((log += chunk))?.[1];
        if (url) resolve(url);
      });
    });
  }

  const run = async (wsdl: string, code: string, handle: (request: Request) => Promise<Response>) =>
    JSON.parse(
      (await promisify(execFile)("php", [script(wsdl, code), (await listen(listenerFor(handle))).url])).stdout,
    );

  it("our client calls an rpc/encoded service", async () => {
    const client = soapClient(Shop, { url: await serve(PEOPLE_WSDL), port });
    const home = build(Address, { city: "Tromsø" });
    const { people } = await client.meet({
      people: [
        { name: "Ann", age: 30, mood: "glad", home, tags: ["a", "<b>"] },
        { name: "Bob", home, tags: null },
      ],
    });
    const [ann, bob] = people;
    expect(ann).toBeInstanceOf(Person);
    expect([ann.age, ann.mood, ann.tags, bob.tags, bob.home]).toEqual([
      31,
      "glad",
      ["a", "<b>", "together"],
      null,
      home,
    ]);
    expect([ann.home === bob.home, ann.friend === bob, bob.friend === ann]).toEqual([true, true, true]);
    expect((await client.rows({ grid: [[1, null], [], [3]] })).grid).toEqual([[3], [], [1, null]]);
    expect((await client.save({ data: Uint8Array.of(0, 255) })).data).toEqual(Uint8Array.of(255, 0));
    expect(await client.stop()).toEqual({});
    const { reason, detail } = await rejection(client.meet({ people: [] }));
    expect([reason, detail]).toStrictEqual(["Nobody came", [build(Problem, { codes: ["x", "y"] })]]);
  });

  it("its client calls our rpc/encoded handler", async () => {
    const handle = soapHandler(Shop, {
      meet({ people: [ann, bob] }) {
        if (!ann) throw new SOAPFault("Sender", "Nobody came", [build(Problem, { codes: ["x", "y"] })]);
        ann.tags.push(ann.home === bob.home ? "together" : "apart");
        Object.assign(ann, { age: ann.age + 1, friend: bob });
        return { people: [ann, Object.assign(bob, { friend: ann })] };
      },
      rows: ({ grid }) => ({ grid: grid.toReversed() }),
    });
    expect(await run(PEOPLE_WSDL, CLIENT, handle)).toEqual([
      31,
      ["a", "<b>", "together"],
      "Tromsø",
      true,
      true,
      [[3], [], [1, 2]],
      ["Nobody came", ["x", "y"]],
    ]);
  });

  it("an object that it uses twice in a literal message is one object", async () => {
    const service = load(LITERAL_WSDL).Shop;
    const client = soapClient(service, { url: await serve(LITERAL_WSDL), port });
    const { a, b } = await client.pair({ a: { name: "Ann" }, b: { name: "Bob" } });
    expect([a.name, a === b]).toEqual(["Ann", true]);
    const handle = soapHandler(service, { pair: (pair) => ({ a: { name: String(pair.a === pair.b) }, b: pair.b }) });
    const code = `$ann = (object) ["name" => "Ann"];
      echo json_encode((new SoapClient($wsdl, $options + ["location" => $argv[1]]))->Pair($ann, $ann));`;
    expect(await run(LITERAL_WSDL, code, handle)).toEqual({ a: { name: "true" }, b: { name: "Ann" } });
  });
});
