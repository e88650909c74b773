import { Buffer } from "node:buffer";
import { assert, assertRefused } from "../../testing/assert.ts";
import { decodeText } from "./decode_text.ts";

Deno.test("marks, UTF-16, Latin-1 and line ends make no difference", () => {
  const text = "* café\n1 2\n";
  for (
    const bytes of [
      Buffer.from(`\ufeff${text}`),
      Buffer.from(text, "latin1"),
      Buffer.from(`\ufeff${text}`, "utf16le"),
      Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
      Buffer.from(text, "utf16le"),
      Buffer.from(text, "utf16le").swap16(),
      Buffer.from(text.replaceAll("\n", "\r\n") + "\x1a"),
      Buffer.from(text.replaceAll("\n", "\r")),
    ]
  ) assert.equal(decodeText(bytes, "f"), text);
});

Deno.test("a binary file is refused", () => {
  assertRefused(() => decodeText(Buffer.from("abc\ndef\0"), "f"), /^f:2: .* not a text file/);
});
