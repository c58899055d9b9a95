// Compares a mailing with its sent log, to find what remains to be sent.
import { counted, errorAt, type Notes, type Place } from "../../core/diagnostics/index.js";
import type { Addressed, History, SentLog } from "./sent-log.js";

export interface Listed extends Addressed {
  readonly place: Place;
}

export interface Remaining<Message> {
  /** Each message to send, with those of its recipients who do not have it yet. */
  readonly due: { readonly message: Message; readonly waiting: readonly string[] }[];
  /** The messages that share their recipients. The log must know them, so that after a crash they are no conflict. */
  readonly groups: string[][];
  readonly sentBefore: number;
}

function grouped<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}

const allOf = ({ recipients }: Addressed): string => recipients.join();
const toOf = ({ to }: Addressed): string => to.join();

function mayHaveArrived({ isUnknown, waiting, recipients }: History): boolean {
  return isUnknown || waiting.length < recipients.length;
}

/** Gives a test of whether an earlier run sent a message's recipients another one. */
function conflictTest(messages: readonly Listed[], log: SentLog): (message: Listed) => boolean {
  const earlier = [...log.histories.values()].filter(mayHaveArrived);
  const byRecipients = grouped(earlier, allOf);
  const ids = new Set(messages.map(({ id }) => id));
  // A changed Cc or Bcc must not make everybody a new recipient. But a To that many messages share names nobody.
  const namesOnePerson = (list: readonly Addressed[]): Set<string> =>
    new Set([...grouped(list, toOf)].flatMap(([to, same]) => (to && new Set(same.map(allOf)).size === 1 ? [to] : [])));
  const [personalBefore, personalNow] = [namesOnePerson(earlier), namesOnePerson(messages)];
  const replaced = new Set(earlier.filter(({ id }) => !ids.has(id)).map(toOf));
  const answers = new Map<ReadonlySet<string>, boolean>();
  return (message) => {
    const others = byRecipients.get(allOf(message));
    if (!others) return [replaced, personalBefore, personalNow].every((set) => set.has(toOf(message)));
    const group = log.queuedWith.get(message.id);
    if (!group) return true;
    if (!answers.has(group)) answers.set(group, !others.every(({ id }) => group.has(id)));
    return answers.get(group)!;
  };
}

export function unknownFate({ id }: Addressed, addresses: readonly string[], log: string): string {
  return (
    `it is unknown whether the message to ${addresses.join(", ")} arrived, so it is not sent again; ` +
    `if it did not, delete the last line with ${id.slice(0, 12)} from ${log} and repeat the command`
  );
}

function warnOfChangedExtras(messages: readonly Listed[], log: SentLog, notes: Notes): void {
  const changed = messages.filter(({ id, extras }) => {
    const history = log.histories.get(id);
    return history?.extras !== undefined && history.extras !== extras && mayHaveArrived(history);
  });
  if (changed.length === 0) return;
  const what = `${counted(changed.length, "message")} with other constants, --data or attached files`;
  const remedy = "for a new mailing, start a new log with --sent-log, which mails everyone again";
  notes.warn(
    `${log.name} shows that an earlier run sent ${what}, so those recipients are skipped; ${remedy}`,
    changed[0]!.place,
  );
}

export function remainingOf<Message extends Listed>(
  messages: readonly Message[],
  log: SentLog,
  { resume, notes }: { readonly resume: boolean; readonly notes: Notes },
): Remaining<Message> {
  const hasConflict = conflictTest(messages, log);
  const due: Remaining<Message>["due"] = [];
  const conflicts = new Set<Message>();
  let sentBefore = 0;
  for (const message of messages) {
    const history = log.histories.get(message.id);
    if (!history || !mayHaveArrived(history)) {
      if (hasConflict(message)) conflicts.add(message);
      else due.push({ message, waiting: message.recipients });
    } else if (history.waiting.length === 0) {
      sentBefore++;
    } else if (!history.isUnknown) {
      due.push({ message, waiting: history.waiting });
    }
  }

  const [first] = conflicts;
  if (first) {
    const more = conflicts.size > 1 ? `, as for ${counted(conflicts.size - 1, "later row")}` : "";
    const what = `${log.name} shows that an earlier run sent ${first.recipients.join(", ")} another message${more}`;
    const hint =
      "start a new log with --sent-log for a new mailing, or give --resume to skip those recipients; " +
      "a new log mails everyone again, so choose added rows with --where";
    if (!resume) throw errorAt(first.place, `${what}, so nothing was sent`, { code: "conflict", hint });
    notes.note(`${what}, so --resume skipped ${counted(conflicts.size, "message")}`, first.place);
  }
  warnOfChangedExtras(messages, log, notes);
  const places = new Map(messages.map(({ id, place }) => [id, place]));
  for (const history of log.histories.values()) {
    const place = places.get(history.id) ?? { file: log.name };
    if (history.isUnknown) notes.warn(unknownFate(history, history.waiting, log.name), place);
  }

  const dueTo = new Set(due.map(({ message }) => allOf(message)));
  const kept = messages.filter((message) => !conflicts.has(message) && dueTo.has(allOf(message)));
  const groups = [...grouped(kept, allOf).values()].filter(({ length }) => length > 1);
  return { due, groups: groups.map((group) => group.map(({ id }) => id)), sentBefore };
}
