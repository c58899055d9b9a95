export { cellText } from "./cell-value.js";
export { compilePlain, type Scope } from "./compile.js";
export { RowCode } from "./row-code.js";
export { rowObject } from "./row-object.js";
export { EVAL, hashOption } from "./options.js";
export { setNewCells } from "./new-cells.js";
export { STREAMS_IF_PURE, isPure } from "./purity.js";
export { mayAssignCells } from "./assignments.js";
export { refuseConstant } from "./constant.js";
