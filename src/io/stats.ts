/**
 * For the status of anything that may be a pipe or a socket. Node 20 keeps the last plain status in an array that its
 * `realpath` reads by mistake. After a pipe it follows no links, and packages behind one, as pnpm's are, fail to load.
 */
export const MAYBE_PIPE = { bigint: true } as const;
