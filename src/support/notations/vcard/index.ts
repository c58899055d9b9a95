export * from "./contacts.js";
export * from "./content-line.js";
