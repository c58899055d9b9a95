/**
 * Options for a `stat` of anything that may be a pipe or a socket. Without `bigint`, Node 20 keeps the result in an
 * array that `realpath` reads by mistake. It then follows no links, and linked packages, such as pnpm's, fail to load.
 */
export const MAYBE_PIPE = { bigint: true } as const;
