// Command lines and output filters that the suites share.
import { ORDER_FIELDS } from "../tables.js";

export const csvu = (args) => `node "$CSVU" ${args}`;
export const duckdb = (query, format = "header") =>
  `duckdb -c "copy (${query}) to '/dev/stdout' (${format}, use_tmp_file false)"`;
export const xsvAndQsv = (args) => ({ xsv: `xsv ${args}`, qsv: `qsv ${args}` });
export const ORDERS = "read_csv('orders.csv', all_varchar = true)";

export const ANY_ORDER = "sort";
export const ROWS_IN_ANY_ORDER = "tail -n +2 | sort";
export const LINE_COUNT = "wc -l";
/** Amounts are found by a pattern, because the city before them may contain a comma. */
export const AMOUNTS = String.raw`grep -oE ',[0-9]+\.[0-9]{2},'`;
/** The tools round and spell computed numbers differently, so the sums of the last fields are compared, to 8 digits. */
export const sumsOfLast = (count) =>
  `awk -F, 'NR > 1 { for (i = 0; i < ${count}; i++) sum[i] += $(NF - i) } ` +
  `END { for (i = 0; i < ${count}; i++) printf "%.8g ", sum[i]; print NR }'`;
export const leadingField = (field) => `grep -E '^[0-9]+,' | cut -d, -f${ORDER_FIELDS.indexOf(field) + 1}`;

export const onTables = (tables, jobs) => jobs.map((job) => ({ tables, ...job }));
