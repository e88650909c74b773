// Just enough of JSR, on loopback, to take one package from `deno publish` and serve it to `deno run`.
import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import config from "../deno.json" with { type: "json" };
import { isFile } from "../lib/peers/find_program.ts";
import type { Scratch } from "./cli.ts";

export function mockRegistry(scratch: Scratch, version: string): Deno.HttpServer<Deno.NetAddr> {
  const stored = (path: string): string => scratch.path("published", path);
  const files = (): string[] =>
    readdirSync(stored(""), { recursive: true, encoding: "utf8" }).map((path) => `/${path}`).filter(
      (path) => isFile(stored(path)),
    );
  const entryOf = (path: string): [string, object] => {
    const bytes = Deno.readFileSync(stored(path));
    return [path, {
      size: bytes.length,
      checksum: `sha256-${createHash("sha256").update(bytes).digest("hex")}`,
    }];
  };
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const path = new URL(request.url).pathname.replace(`/${config.name}/`, "");
    if (request.method === "POST") {
      Deno.mkdirSync(stored(""));
      scratch.shell(
        "tar",
        "-xzf",
        scratch.write("package.tgz", await request.bytes()),
        "-C",
        stored(""),
      );
      return Response.json({ id: "task", status: "success" });
    }
    if (path === "meta.json") return Response.json({ versions: { [version]: {} } });
    if (path === `${version}_meta.json`) {
      return Response.json({
        exports: config.exports,
        manifest: Object.fromEntries(files().map(entryOf)),
      });
    }
    const file = stored(path.slice(version.length));
    if (path.startsWith(`${version}/`) && isFile(file)) {
      return new Response(Deno.readFileSync(file));
    }
    return Response.json({ code: "notFound", message: path }, {
      status: /^\/api\/scopes\/\w+(\/packages\/\w+)?$/.test(path) ? 200 : 404,
    });
  });
}
