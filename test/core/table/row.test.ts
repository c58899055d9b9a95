import { expect, it, onTestFinished } from "vitest";
import { Projection, RowBuffer, RowMaker, Workspace } from "../../../src/core/table/index.js";

function setUp() {
  const workspace = new Workspace(0);
  onTestFinished(() => workspace.dispose());
  return { workspace, maker: new RowMaker(workspace, 2) };
}

it("a projection reorders and adds cells, and setting them leaves the row alone", () => {
  const { workspace, maker } = setUp();
  const row = maker.make(["a", "é"], 7);
  const view = new Projection(workspace, [1, -1, 0]).of(row);
  view.set(2, "changed");
  expect([view.texts(), view.line, row.texts()]).toEqual([["é", "", "changed"], 7, ["a", "é"]]);
});

it("a buffer's copies outlive their originals, and tell empty from null", () => {
  const { workspace, maker } = setUp();
  const buffer = workspace.own(new RowBuffer(2));
  const long = "€".repeat(300_000);
  buffer.add(maker.make(["", null]));
  buffer.add(maker.make([long, "x"]));
  maker.make(["over", "written"]);
  const [first, second] = buffer.batch();
  expect([first.isNull(0), first.isNull(1), second.texts()]).toEqual([false, true, [long, "x"]]);
});

it("a cell outside the row is an error", () => {
  const { maker } = setUp();
  expect(() => maker.make(["a"]).set(2, "x")).toThrow("no cell 2");
  expect(() => maker.make(["a", "b", "c"])).toThrow("3 cells for 2 fields");
});
