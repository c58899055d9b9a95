// Charts, drawn as text, SVG or PNG.
export { KINDS, type Kind } from "./chart.js";
export { PICTURE_FORMATS, checkKind, checkRange, formatOf, plotOptions } from "./options.js";
export { chartReader } from "./read-chart.js";
export { writeChart } from "./write.js";
