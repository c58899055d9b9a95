import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, inFolder, lines } from "../../helpers/csvu.js";
import { mailServer, smtpError } from "../../helpers/mail-server.js";
import { ANN, BO, CY, PEOPLE, inMailing, send, template } from "./mailing.js";

const DI = "di@example.org";
const CONFLICT = /d\.csv:\d: .*another message.*start a new log.*--resume/;

/** Whom the next run would mail. */
async function due(...more: string[]) {
  const { exit, stdout, stderr } = await send("--dry-run", ...more);
  return exit === 0 ? stdout.split("\n").slice(0, -1) : stderr;
}

test("the table may be sorted and added to, and unused cells and constants may change", async () => {
  inMailing({ "t.eml": template("[[_number]] [[name]] [[today]]") });
  const { envelopes } = await mailServer();
  await send("--set", "today=Monday");
  writeFileSync("d.csv", lines("note,email,name", `x,${DI},Di`, `y,${CY},Cy`, `z,${ANN},Ann`));
  await send("--set", "today=Tuesday");
  expect(envelopes()).toEqual([ANN, BO, CY, DI]);
});

test("another cell, template, attachment or Bcc stops the run, and --resume skips those recipients", async () => {
  inMailing({ "a.txt": "[[note]]" });
  const { envelopes } = await mailServer();
  await send("--attach", "a.txt");
  const more = PEOPLE + lines(`Di,${DI},d`);
  const changes = [
    ["d.csv", more.replace("Bo", "Bob")],
    ["d.csv", more.replace(",b\n", ",x\n")],
    ["d.csv", more + lines(`Bob,${BO},b`)],
    ["t.eml", template("Hi [[name]]")],
    ["t.eml", template("Hello [[name]]", "Bcc: file@example.org")],
    ["a.txt", "[[note]]!"],
  ];
  for (const [file, text] of changes) {
    for (const [name, old] of [
      ["d.csv", more],
      ["t.eml", template()],
      ["a.txt", "[[note]]"],
      [file, text],
    ])
      writeFileSync(name, old);
    expect(await send("--attach", "a.txt")).toMatchObject({ exit: 2, stderr: expect.stringMatching(CONFLICT) });
    expect(await due("--attach", "a.txt", "--resume")).toEqual([expect.stringContaining(DI)]);
  }
  await send("--attach", "a.txt", "--resume");
  expect(envelopes()).toEqual([ANN, BO, CY, DI]);
});

test.for([
  "{% for r in rows %}{{ r.name }}{% endfor %}",
  "{% assign key = 'name' %}{% for r in rows %}{{ r[key] }}{% endfor %}",
  "# begin repeat\n{{ name }}\n# end repeat",
])("a group is known by the cells that %j reads, in any order", async (body) => {
  const table = (...rows: string[]) => lines("email,name,note", ...rows.map((row) => `${ANN},${row}`));
  inMailing({ "t.eml": template(body).replace("[[email]]", "{{ email }}"), "d.csv": table("Tea,1", "Jam,2") });
  await mailServer();
  expect(await send("-g", "email")).toMatchObject({ exit: 0 });
  writeFileSync("d.csv", table("Jam,3", "Tea,4"));
  expect(await due("-g", "email")).toEqual([]);
  writeFileSync("d.csv", table("Tea,1", "Ham,2"));
  expect(await due("-g", "email")).toMatch(CONFLICT);
});

test("rows that give the same message send it once, unless it has their number", async () => {
  inMailing({ "d.csv": PEOPLE + lines(`Ann,${ANN},other`) });
  expect((await send("--dry-run")).stderr).toContain(
    `d.csv:5: warning: this row gives ${ANN} the same message as line 2`,
  );
  expect(await due()).toEqual([ANN, BO, CY]);
  writeFileSync("t.eml", template("Ticket [[_number]]"));
  expect(await due()).toEqual([ANN, BO, CY, ANN]);
});

test("a run that ends between two messages to one person is finished by the next", async () => {
  inMailing({ "d.csv": lines("name,email", `One,${ANN}`, `Two,${ANN}`) });
  let count = 0;
  const { received } = await mailServer({
    onRecipient() {
      if (++count === 2) throw smtpError(530, "Session over");
    },
  });
  expect([(await send()).exit, (await send()).exit]).toEqual([2, 0]);
  expect(received.map(({ text }) => /Hello (\w+)/.exec(text)[1])).toEqual(["One", "Two"]);
});

test("two runs at once take turns", async () => {
  inMailing();
  const { envelopes } = await mailServer();
  expect((await Promise.all([send(), send()])).map(({ exit }) => exit)).toEqual([0, 0]);
  expect(envelopes()).toEqual([ANN, BO, CY]);
});

test("a torn last line is dropped, and one that only lacks its end is kept", async () => {
  inMailing({ "sent.log": '{"format":"csvu-se' });
  const { envelopes } = await mailServer();
  await send("--where", "name = Ann");
  appendFileSync("sent.log", '{"time":"20');
  await send("--where", "name = Bo");
  writeFileSync("sent.log", readFileSync("sent.log", "utf8").trimEnd());
  await send();
  expect([await due(), envelopes()]).toEqual([[], [ANN, BO, CY]]);
  expect((await send()).stderr).toContain("skipped 3");
});

test.for([
  [PEOPLE, "sent.log:1: this is not a sent log"],
  ["one line", "sent.log:1: this is not a sent log"],
  ['{"format":"csvu-sent-log","version":2}\n', "has version 2"],
  ['{"format":"csvu-sent-log","version":1}\n{"state":"sen\n{}', "sent.log:2: this line of the sent log is damaged"],
])("%j is refused and left as it is", async ([content, message]) => {
  inMailing({ "sent.log": content });
  const { received } = await mailServer();
  expect(await send()).toMatchObject({ exit: 2, stderr: expect.stringContaining(message) });
  expect([received, readFileSync("sent.log", "utf8")]).toEqual([[], content]);
});

// The sample must never be written anew: it stands for the logs that users have.
test("a log of version 1 still knows its messages", async () => {
  inFolder();
  cpSync(join(ROOT, "fixtures/sent-log-v1"), ".", { recursive: true });
  const { stdout, stderr } = await send("-g", "invoice", "--attach", "bill.txt", "--dry-run");
  expect(stdout).toBe(lines(BO, `${DI}, file@example.org`));
  expect(stderr).toContain(`unknown whether the message to ${CY}`);
  expect(stderr).toContain("skipped 2");
});

test("other constants, tables or attached files mail nobody twice, and get a warning that names a new log", async () => {
  const body = "{{ month }} {% for r in fees %}{{ r.fee }}{% endfor %}";
  const files = { "t.eml": template(body, "Attach: a.txt").replace("[[email]]", "{{ email }}"), "a.txt": "a" };
  inMailing({ ...files, "f.csv": "fee\n1\n", "g.csv": "fee\n2\n" });
  const { envelopes } = await mailServer();
  const run = async (month: string, fees: string, ...more: string[]) =>
    (await send("--set", `month=${month}`, "--data", `fees=${fees}`, ...more)).stderr;
  const warning = /warning: sent\.log shows that an earlier run sent 3 messages with other .*skipped.*new log/;
  await run("May", "f.csv");
  expect(await run("May", "f.csv", "--set", "unused=1")).toMatch(/^[^\n]*note: .*skipped 3.*new --sent-log\n$/);
  expect(await run("June", "f.csv")).toMatch(warning);
  expect(await run("May", "g.csv")).toMatch(warning);
  writeFileSync("a.txt", "b");
  expect(await run("May", "f.csv")).toMatch(warning);
  expect(envelopes()).toEqual([ANN, BO, CY]);
});
