import { isAbsolute, resolve } from "node:path";

export function isFile(path: string): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch {
    return false;
  }
}

/** What Windows takes for programs where PATHEXT is not set. */
const USUAL_ENDINGS = ".COM;.EXE;.BAT;.CMD";

interface System {
  readonly os: string;
  readonly env: { get(name: string): string | undefined };
}

function endingsFor(name: string, { env }: System): string[] {
  const endings = (env.get("PATHEXT") || USUAL_ENDINGS).toLowerCase().split(";").filter(Boolean);
  return endings.some((ending) => name.toLowerCase().endsWith(ending)) ? [""] : endings;
}

/** The full path of a program: from PATH for a bare name, and else from the working folder. */
export function findProgram(
  name: string,
  system: System = { os: Deno.build.os, env: Deno.env },
): string | undefined {
  const onWindows = system.os === "windows", endings = onWindows ? endingsFor(name, system) : [""];
  const folders = isAbsolute(name) || /[\\/]/.test(name)
    ? [""]
    : (system.env.get("PATH") ?? "").split(onWindows ? /"?;"?|^"|"$/ : ":").filter(Boolean);
  return folders.flatMap((folder) => endings.map((ending) => resolve(folder, name + ending)))
    .find((path) => isFile(path) && (onWindows || (Deno.statSync(path).mode! & 0o111) !== 0));
}
