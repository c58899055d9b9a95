// Runs the steps of a chain concurrently. Each reads what the step before it writes.
import { tagWithCommand } from "./error-origin.js";
import { explainLimit } from "./engine-limits.js";
import { stackName } from "./inputs.js";
import { StopReading, Link } from "./link.js";
import type { StepOutput } from "./outputs.js";
import type { Step } from "./plan.js";
import type { SampledTable } from "./sampled-table.js";
import { runStep, type RunServices } from "./step.js";

interface Ends {
  /** The first input, if it is open already. */
  readonly first: SampledTable | undefined;
  /** What messages call the tables between the steps. */
  readonly name: string;
  readonly output: StepOutput;
}

/** False if the input had no bytes, so that there is nothing to write. */
export async function runChain(
  steps: readonly Step[],
  { first, name, output }: Ends,
  services: RunServices,
): Promise<boolean> {
  const { stacks, inputs } = steps[0]!;
  const links = steps.slice(1).map(() => new Link(services.workspace, stacks ? stackName(inputs) : name));
  const runOne = async (step: Step, position: number): Promise<boolean> => {
    const [previous, out] = [links[position - 1], links[position] ?? output];
    try {
      const ran = await runStep(step, { previous, first: position === 0 ? first : undefined }, out, services);
      previous?.close();
      await out.finish();
      return ran;
    } catch (thrown) {
      const error = explainLimit(thrown);
      previous?.close();
      if (error instanceof StopReading) return true;
      await out.fail(tagWithCommand(error, step.command));
      throw error;
    }
  };
  // An error travels down the chain, but it also counts if a later step stopped reading before it came.
  const outcomes = await Promise.allSettled(steps.map(runOne));
  const failure = outcomes.findLast((outcome) => outcome.status === "rejected");
  if (failure) throw failure.reason;
  const last = outcomes.at(-1)!;
  return last.status === "fulfilled" && last.value;
}
