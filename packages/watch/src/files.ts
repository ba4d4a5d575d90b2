import { lstatSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { inputKind, sourceLanguage } from "@forbind/core/job/input-kind";
import { IGNORED_FOLDERS, pathType } from "@forbind/core/job/inputs";
import { watch } from "chokidar";

/** How often a path is looked for that no event would announce. */
const AWAIT_MS = 200;

/** What to follow, and how. */
export interface Interest {
  /** These need not exist. */
  readonly files: ReadonlySet<string>;
  /** Folders in which, at any depth, a new source file may become an input. */
  readonly roots: readonly string[];
  /** Folders in which a new file of any name may end an error, such as a missing include. */
  readonly folders: readonly string[];
  /** Paths that may come back as anything: see `unannounced`. */
  readonly awaited: readonly string[];
  readonly polls: boolean;
}

export interface FileListener {
  /** Called for a file of the interest, and for any other that may have appeared or vanished. */
  onFile(path: string, followed: boolean): void;
  onError(error: unknown): void;
}

export interface Follower {
  close(): Promise<void>;
}

/**
 * Follows files through their folders, which also catches editors that save by renaming.
 * Resolves once nothing more can be missed.
 */
export async function follow(interest: Interest, listener: FileListener): Promise<Follower> {
  const folders = watchedFolders(interest);
  const isUnderRoot = (path: string): boolean =>
    interest.roots.some((root) => {
      if (!path.startsWith(root + sep)) return false;
      const names = path.slice(root.length + 1).split(sep);
      return !names.some((name) => name.startsWith(".") || IGNORED_FOLDERS.includes(name));
    });
  const isCandidate = (path: string): boolean =>
    isUnderRoot(path) && (inputKind(path) ?? sourceLanguage(path)) !== undefined;

  const watcher = watch([...folders], {
    ignoreInitial: true,
    ignorePermissionErrors: true,
    atomic: false,
    backend: interest.polls ? "polling" : "auto",
    ignored: (path, stats) => {
      if (!stats) return false;
      // For a link, these are the link's own.
      if (stats.isSymbolicLink() ? pathType(path) === "folder" : stats.isDirectory())
        return !folders.has(path) && !isUnderRoot(path);
      return !interest.files.has(path) && !isCandidate(path);
    },
  });
  watcher.on("error", listener.onError);
  watcher.on("all", (event, path) => {
    const followed = interest.files.has(path);
    if (followed || event !== "change") listener.onFile(path, followed);
  });
  // Chokidar drops a change that comes within 50 ms of the last. Its raw events drop nothing.
  watcher.on("raw", (event, name, details) => {
    const { watchedPath } = details as { readonly watchedPath?: string };
    if (!watchedPath || !name) return;
    const path = interest.files.has(watchedPath) ? watchedPath : join(watchedPath, name);
    if (interest.files.has(path)) listener.onFile(path, true);
    else if (event === "rename" && !basename(path).startsWith(".")) listener.onFile(path, false);
  });
  await new Promise<void>((ready) => watcher.once("ready", ready));
  const timer = interest.awaited.length > 0 ? awaitPaths(interest.awaited, listener) : undefined;
  return {
    close() {
      clearInterval(timer);
      return watcher.close();
    },
  };
}

/**
 * The missing paths whose return is no change to a file in a watched folder: a folder, what lies
 * in a missing one, and the target of a link.
 */
export function unannounced(files: Iterable<string>, folders: Iterable<string>): string[] {
  const isHidden = (file: string): boolean => pathType(dirname(file)) !== "folder" || isLink(file);
  return [
    ...[...folders].filter((folder) => !pathType(folder)),
    ...[...files].filter((file) => !pathType(file) && isHidden(file)),
  ];
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

function awaitPaths(paths: readonly string[], listener: FileListener): NodeJS.Timeout {
  const missing = new Set(paths);
  return setInterval(() => {
    for (const path of [...missing].filter(pathType)) {
      missing.delete(path);
      listener.onFile(path, true);
      listener.onFile(path, false);
    }
  }, AWAIT_MS);
}

/** A folder that does not exist yet is awaited in the one above it. */
function nearestFolder(path: string): string {
  return pathType(path) === "folder" || dirname(path) === path
    ? path
    : nearestFolder(dirname(path));
}

function watchedFolders({ files, roots, folders }: Interest): Set<string> {
  const wanted = new Set([...[...files].map(dirname), ...roots, ...folders]);
  return new Set([...wanted].map(nearestFolder));
}

/** Equal for two interests that one watcher serves. */
export function describeInterest(interest: Interest): string {
  const { files, roots, awaited, polls } = interest;
  return JSON.stringify([[...files], roots, [...watchedFolders(interest)], awaited, polls]);
}
