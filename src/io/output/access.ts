// Copies a file's owner, permissions and ACL to a file that replaces it or holds its data.
import * as fs from "node:fs";
import { createRequire } from "node:module";
import type * as Xattr from "@napi-rs/xattr";
import { CsvuError, messageOf } from "../../core/diagnostics/index.js";

const ACL = "system.posix_acl_access";
const ACLS = /^system\.(posix_acl_access|nfs4_acl)$/;
/** These attributes certify the old content, and the system drops or renews them on any write. */
const BOUND_TO_CONTENT = /^security\.(capability|ima|evm)$/;

/** A new file that only its creator may open so far. */
interface PrivateFile {
  readonly path: string;
  readonly descriptor: number;
}

/** The file whose permissions are copied. */
interface Model {
  readonly path: string;
  /** For messages. */
  readonly name: string;
  /** Leaves out the right to run the file, and the attributes that are not about access. */
  readonly accessOnly?: boolean;
}

let binding: typeof Xattr | null | undefined;

/** Only on Linux is an ACL an attribute, and an install without optional packages lacks the library's binary. */
function xattr(): typeof Xattr | null {
  if (binding !== undefined) return binding;
  try {
    binding = process.platform === "linux" ? (createRequire(import.meta.url)("@napi-rs/xattr") as typeof Xattr) : null;
  } catch {
    binding = null;
  }
  return binding;
}

function attributeNames(library: typeof Xattr, path: string): string[] {
  try {
    return library.listAttributesSync(path);
  } catch (error) {
    // ENOTSUP: the file system has no attributes. The library gives the number only in its message.
    if (messageOf(error).endsWith("(os error 95)")) return [];
    throw error;
  }
}

function copyAttributes(library: typeof Xattr, model: Model, path: string): void {
  // The folder's default ACL is for files that are new.
  if (attributeNames(library, path).includes(ACL)) library.removeAttributeSync(path, ACL);
  const names = attributeNames(library, model.path).filter((name) => !BOUND_TO_CONTENT.test(name));
  // The ACL comes last, as it may take away the right to set the others.
  const others = model.accessOnly ? [] : names.filter((name) => !ACLS.test(name));
  for (const name of [...others, ...names.filter((name) => ACLS.test(name))]) {
    const value = library.getAttributeSync(model.path, name);
    if (value === null) throw new Error(`${name} cannot be read`);
    if (!library.getAttributeSync(path, name)?.equals(value)) library.setAttributeSync(path, name, value);
  }
}

/** Costs a process for each file. Only GNU's `cp` can leave out the data. */
function copyAttributesWithCp(model: Model, file: PrivateFile): void {
  const { spawnSync } = createRequire(import.meta.url)("node:child_process") as typeof import("node:child_process");
  const flags = process.platform === "linux" ? ["--attributes-only", "--preserve=mode,xattr"] : ["-p"];
  const { status, error, stderr } = spawnSync("/bin/cp", [...flags, "--", model.path, file.path], { encoding: "utf8" });
  if (status !== 0) throw error ?? new Error(stderr.split("\n")[0]);
  fs.ftruncateSync(file.descriptor);
}

function tryChown(descriptor: number, uid: number, gid: number): boolean {
  try {
    fs.fchownSync(descriptor, uid, gid);
    return true;
  } catch {
    return false;
  }
}

/** Under another group, people move between "group" and "others", so both get only what both had. */
function withoutGroupRights(mode: number): number {
  const shared = mode & (mode >> 3) & 0o7;
  return (mode & 0o700) | (shared << 3) | shared;
}

/**
 * Gives an empty file the model's owner, group, mode, ACL and extended attributes, or throws. Returns a warning if the
 * owner or the group could not be given.
 */
export function inheritAccess(file: PrivateFile, model: Model): string | undefined {
  const [old, own] = [fs.statSync(model.path), fs.fstatSync(file.descriptor)];
  const hasGroup = own.gid === old.gid || tryChown(file.descriptor, -1, old.gid);
  const hasOwner = own.uid === old.uid || tryChown(file.descriptor, old.uid, -1);
  const library = xattr();
  try {
    // An ACL's entry for "the group" would apply to other people.
    if (!hasGroup && (!library || attributeNames(library, model.path).some((name) => ACLS.test(name))))
      throw new Error("you are not in its group");
    if (library) copyAttributes(library, model, file.path);
    else if (process.platform !== "win32") copyAttributesWithCp(model, file);
  } catch (cause) {
    const message = `cannot keep the file's ACL and attributes: ${messageOf(cause)}`;
    throw new CsvuError(message, { code: "io", file: model.name, hint: "write a new file with -o instead", cause });
  }
  const mode = old.mode & (model.accessOnly ? 0o666 : hasOwner ? 0o7777 : 0o777);
  fs.fchmodSync(file.descriptor, hasGroup ? mode : withoutGroupRights(mode));
  if (!hasGroup) return "the file's group could not be kept, so the new group has no more rights than others";
  return hasOwner ? undefined : "the file's owner could not be kept";
}

/** Makes a file with the model's access, and lets `fill` write it. After a failure there is no file. */
export function createLike(path: string, model: Model, fill?: (descriptor: number) => void): void {
  const descriptor = fs.openSync(path, "wx", 0o600);
  try {
    inheritAccess({ path, descriptor }, model);
    fill?.(descriptor);
    fs.fsyncSync(descriptor);
  } catch (error) {
    fs.rmSync(path);
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** `fs.copyFile` would set the mode under the wrong group, and drop the ACL. */
function copyBytes(path: string, target: number): void {
  const source = fs.openSync(path, "r");
  try {
    const chunk = Buffer.allocUnsafe(2 ** 20);
    for (let count; (count = fs.readSync(source, chunk)) > 0;) fs.writeFileSync(target, chunk.subarray(0, count));
  } finally {
    fs.closeSync(source);
  }
}

/** Gives a file's bytes a second name, without copying them where the file system has hard links. */
export function linkOrCopy(path: string, second: string): void {
  try {
    fs.linkSync(path, second);
  } catch {
    createLike(second, { path, name: path }, (descriptor) => copyBytes(path, descriptor));
  }
}
