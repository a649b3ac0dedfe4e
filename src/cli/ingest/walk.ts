import { isUtf8 } from 'node:buffer';
import { hash } from 'node:crypto';
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { Mistake } from '../output.js';

/** A file on this machine. */
export interface LocalFile {
  /** As the user would write it. */
  readonly label: string;
  /** In bytes, since a name from an old archive may not be UTF-8. */
  readonly path: Buffer;
  /** Its path under the folder that was named. */
  readonly filename: string;
  /** Its whole path, which is the same from any working folder. */
  readonly externalId: string;
  /** Set for a folder or a link that cannot be read. */
  readonly problem?: string;
}

/** Hidden files, Office's lock files, and what tools leave in people's folders. */
const skipped = /^(\.|~\$|(node_modules|__MACOSX|Thumbs\.db|desktop\.ini)$)/i;
const maxExternalIdLength = 1024;

// In here a path is a string of its bytes, one character each.
const bytesOf = (path: string) => Buffer.from(path, 'latin1');
const realPathOf = (path: string) => realpathSync.native(bytesOf(path), 'latin1');
const textOf = (path: string) =>
  path
    .split(sep)
    .map((name) => (isUtf8(bytesOf(name)) ? bytesOf(name).toString() : name))
    .join('/')
    .normalize();

/** The files that these paths name or hold, each once. */
export function findLocalFiles(paths: readonly string[]): LocalFile[] {
  const found = new Map<string, LocalFile>();
  for (const given of paths)
    for (const localFile of localFilesAt(given)) {
      const key = localFile.path.toString('latin1');
      if (!found.has(key)) found.set(key, localFile);
    }
  return [...found.values()];
}

export function describeFailure(error: unknown): string {
  const { code, message } = Object(error);
  if (code === 'ENOENT') return 'it does not exist, or is a link to nothing';
  return code === 'EACCES' || code === 'EPERM' ? 'you have no permission to read it' : message;
}

function localFilesAt(given: string): LocalFile[] {
  const path = Buffer.from(given).toString('latin1');
  try {
    const stats = statSync(given);
    if (stats.isDirectory()) return walk(realPathOf(path), given);
    if (!stats.isFile()) throw new Error('it is neither a file nor a folder');
    return [localFileOf(realPathOf(dirname(path)), basename(path), dirname(given))];
  } catch (error) {
    throw new Mistake(`${given} cannot be read: ${describeFailure(error)}.`);
  }
}

function walk(root: string, rootLabel: string): LocalFile[] {
  const localFiles: LocalFile[] = [];
  const visited = new Set<string>();
  // They wait until the end, so that a file that has a path without links is known by that.
  const linkedFolders: string[] = [];

  function attempt(under: string, step: (under: string) => void): void {
    try {
      step(under);
    } catch (error) {
      if (Object(error).code !== 'ELOOP')
        localFiles.push({ ...localFileOf(root, under, rootLabel), problem: describeFailure(error) });
    }
  }

  function visitFolder(folder: string): void {
    const real = realPathOf(join(root, folder));
    if (visited.has(real)) return;
    visited.add(real);
    const entries = readdirSync(bytesOf(real), { encoding: 'latin1', withFileTypes: true });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (skipped.test(entry.name)) continue;
      const under = join(folder, entry.name);
      if (entry.isDirectory()) attempt(under, visitFolder);
      else if (entry.isSymbolicLink()) attempt(under, visitLink);
      else if (entry.isFile()) localFiles.push(localFileOf(root, under, rootLabel));
    }
  }

  function visitLink(under: string): void {
    const target = realPathOf(join(root, under));
    const stats = statSync(bytesOf(target));
    // A link to a folder above it would bring in all that lies beside, too.
    const leadsUp = [root, realPathOf(join(root, dirname(under)))].some((path) =>
      join(path, sep).startsWith(join(target, sep)),
    );
    if (stats.isFile()) localFiles.push(localFileOf(root, under, rootLabel));
    else if (stats.isDirectory() && !leadsUp) linkedFolders.push(under);
  }

  visitFolder('');
  for (const under of linkedFolders) attempt(under, visitFolder);
  return localFiles;
}

function localFileOf(root: string, under: string, rootLabel: string): LocalFile {
  const path = join(root, under);
  const filename = textOf(under);
  const id = `file:${textOf(path)}`;
  return {
    label: join(rootLabel, filename),
    path: bytesOf(path),
    filename,
    externalId: id.length > maxExternalIdLength ? `file:${hash('sha256', id)}` : id,
  };
}
