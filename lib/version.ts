/** The same as in deno.json, which a packed copy does not have. A test keeps the two equal. */
export const VERSION = "0.2.0";
