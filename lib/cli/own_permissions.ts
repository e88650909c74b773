// The flags that give another process the permissions of this one. Deno says whether it has a
// permission, but does not list its hosts and paths. So those are guessed from the command line,
// and each is then confirmed with Deno.

/** Each permission's short flag, and the key under which it is asked about one host, path or name. */
const KINDS = {
  read: ["-R", "path"],
  write: ["-W", "path"],
  env: ["-E", "variable"],
  run: [undefined, "command"],
  sys: ["-S", "kind"],
  net: ["-N", "host"],
  ffi: [undefined, "path"],
  import: ["-I", "host"],
} as const;

type Kind = keyof typeof KINDS;

/** Nothing for an item that is no host or name at all. */
function statusOf(name: Kind, item?: string): Deno.PermissionStatus | undefined {
  try {
    return Deno.permissions.querySync(
      { name, [KINDS[name][1]]: item } as Deno.PermissionDescriptor,
    );
  } catch {
    return undefined;
  }
}

/** Deno's part of this process's command line. Empty where there is no `ps`, as on Windows. */
function denoLine(): string {
  if (statusOf("run", "ps")?.state !== "granted") return "";
  try {
    const { stdout } = new Deno.Command("ps", {
      args: ["-ww", "-o", "args=", "-p", `${Deno.pid}`],
      env: { LC_ALL: "C.UTF-8" },
    })
      .outputSync();
    const line = new TextDecoder().decode(stdout).trim(), own = Deno.args.join(" ");
    return line.endsWith(own) ? line.slice(0, line.length - own.length) : line;
  } catch {
    return "";
  }
}

/** For each use of a flag, its items that are in that state. `ps` shows no quotes, so a list may end at any space. */
function listsAfter(
  line: string,
  flag: string,
  name: Kind,
  state: Deno.PermissionState,
): string[][] {
  return line.split(` ${flag}=`).slice(1).map((rest) =>
    // Whatever follows a folder's last slash would pass for a file in it.
    rest.replace(/\/ .*/s, "/").split(" ").map((_, k, words) =>
      words.slice(0, k + 1).join(" ").split(",")
    )
      .filter((list) => list.every((item) => item && statusOf(name, item)?.state === state)).flat()
  );
}

function flagsOf(name: Kind, line: string): string[] {
  const listing = (flag: string, lists: string[][]): string[] =>
    lists.flat().length > 0 ? [`${flag}=${[...new Set(lists.flat())].join()}`] : [];
  const limits = [`--deny-${name}`, `--ignore-${name}`]
    .map((flag) => [flag, listsAfter(line, flag, name, "denied")] as const);
  const exceptions = limits.flatMap(([flag, lists]) => listing(flag, lists));
  const allow = `--allow-${name}`, { state, partial } = statusOf(name)!;
  // A grant is not passed on without all of its exceptions.
  const isUnread = limits.some(([, lists]) => lists.some(({ length }) => length === 0));
  if (isUnread || (partial && exceptions.length === 0)) return [];
  if (state === "granted") return [allow, ...exceptions];
  const granted = [allow, KINDS[name][0] ?? allow]
    .flatMap((flag) => listsAfter(`${line} -S=cpus`, flag, name, "granted"));
  return [...listing(allow, granted), ...exceptions];
}

export function ownPermissions(): string[] {
  const line = denoLine();
  return (Object.keys(KINDS) as Kind[]).flatMap((name) => flagsOf(name, line));
}
