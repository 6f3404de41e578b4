import { spawnSync } from "node:child_process"
import { existsSync } from "node:fs"
import { delimiter, join } from "node:path"
import { chromium } from "@playwright/test"

function onPath(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter)
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path))
}

const succeeds = (command, ...args) => spawnSync(command, args, { stdio: "inherit", timeout: 600_000 }).status === 0

function installFromDebian(name, packages = [name]) {
  if (process.getuid?.() !== 0 || !onPath("apt-get")) return undefined
  succeeds("apt-get", "update")
  return succeeds("apt-get", "install", "-y", "--no-install-recommends", ...packages) ? onPath(name) : undefined
}

function find(variable, advice, ...ways) {
  const given = process.env[variable]
  if (given && !existsSync(given)) throw new Error(`${variable} is ${given}, and there is no such file.`)
  const path = ways.reduce((found, way) => found || way(), given)
  if (!path) throw new Error(`No browser was found. ${advice}, or set ${variable} to its executable.`)
  process.env[variable] = path
  return path
}

const playwrightsOwn = () => (existsSync(chromium.executablePath()) ? chromium.executablePath() : undefined)

export const findChromium = () =>
  find(
    "CHROMIUM_PATH",
    'Run "npx playwright install --with-deps chromium" or "sudo apt-get install chromium"',
    () => onPath("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"),
    playwrightsOwn,
    () =>
      succeeds(
        "npx",
        "playwright",
        "install",
        "--no-shell",
        ...(process.getuid?.() === 0 ? ["--with-deps"] : []),
        "chromium",
      ) && playwrightsOwn(),
    () => installFromDebian("chromium-headless-shell"),
  )

export const findFirefox = () =>
  find(
    "FIREFOX_PATH",
    'Install Firefox, as with "sudo apt-get install firefox-esr"',
    () => onPath("firefox-esr", "firefox"),
    () => installFromDebian("firefox-esr"),
  )

const WEBKIT_PACKAGES = ["webkit2gtk-driver", "xvfb", "xauth"]

/** The driver knows where its own browser is, and needs a display. */
export const findWebKitDriver = () =>
  find(
    "WEBKIT_DRIVER_PATH",
    `Run "sudo apt-get install ${WEBKIT_PACKAGES.join(" ")}"`,
    () => onPath("xvfb-run") && onPath("xauth") && onPath("WebKitWebDriver"),
    () => installFromDebian("WebKitWebDriver", WEBKIT_PACKAGES),
  )
