// Lets a command be started only to learn its fields, with no way for it to run the user's code.

/** While `isOn`, code is still parsed and checked, but what it compiles to only throws. */
export const codeLockout = { isOn: false };
