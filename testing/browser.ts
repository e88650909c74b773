import fs from "node:fs";
import { pathToFileURL } from "node:url";
import type { BrowserContextOptions, Page } from "playwright-core";
import { findProgram } from "../lib/peers/find_program.ts";
import { assert } from "./assert.ts";
import { needsPrograms } from "./needs.ts";

// The browser's pipes outlive the test by a moment.
export const NEEDS_BROWSER: Omit<Deno.TestDefinition, "name" | "fn"> = {
  ...needsPrograms("chromium"),
  sanitizeOps: false,
  sanitizeResources: false,
};

type Open = (file: string, options?: BrowserContextOptions) => Promise<Page>;

/**
 * Playwright looks in /proc to tell whether it runs under WSL. Without all permissions Deno throws
 * there, where Node answers false for what it may not see. So that answer is given here.
 */
function loadPlaywright(): Promise<typeof import("playwright-core")> {
  const { existsSync } = fs;
  fs.existsSync = (path) => !String(path).startsWith("/proc/") && existsSync(path);
  return import("playwright-core");
}

/** Opens files in Chromium, offline. Any console message, error or request for more fails the test. */
export async function inBrowser(body: (open: Open) => Promise<void>): Promise<void> {
  const { chromium } = await loadPlaywright();
  const browser = await chromium.launch({ executablePath: findProgram("chromium") }),
    noise: string[] = [];
  try {
    await body(async (file, options) => {
      const page = await (await browser.newContext({ offline: true, ...options })).newPage(),
        url = pathToFileURL(file).href;
      page.on("console", (message) => noise.push(message.text()));
      page.on("pageerror", (error) => noise.push(error.message));
      page.on("request", (request) => request.url() === url || noise.push(request.url()));
      await page.goto(url);
      return page;
    });
    assert.deepEqual(noise, []);
  } finally {
    await browser.close();
  }
}
