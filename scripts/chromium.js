// Finds a Chromium for the browser tests, or gets one. Run alone, it prints the path.
import { spawnSync } from "node:child_process";
import { accessSync, constants, existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const COMMANDS = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome",
  "microsoft-edge",
  "msedge",
];
const MAC_APPS = ["Chromium", "Google Chrome", "Microsoft Edge"];
const WINDOWS_PROGRAMS = [
  "Chromium/Application/chrome.exe",
  "Google/Chrome/Application/chrome.exe",
  "Microsoft/Edge/Application/msedge.exe",
];
const LINUX_PROGRAMS = ["/usr/bin/chromium", "/opt/google/chrome/chrome", "/snap/bin/chromium"];
const CACHED_PROGRAMS = [
  "chrome",
  "chrome.exe",
  ...["Chromium", "Google Chrome for Testing"].map(macProgram),
];
const INSTALL_TIMEOUT_MS = 10 * 60 * 1000;

/** The path of an installed Chromium, Chrome or Edge, or undefined. */
export function findChromium(env = process.env) {
  if (!env.CHROMIUM)
    return [...onPath(COMMANDS, env), ...usualPlaces(env), ...inPlaywrightCache(env)].find(
      isBrowser,
    );
  const chosen = [env.CHROMIUM, ...onPath([env.CHROMIUM], env)].find(isProgram);
  if (chosen) return chosen;
  throw new Error(
    `CHROMIUM is "${env.CHROMIUM}", which is not a program. Set it to the full path of Chromium, Chrome or Edge, or unset it.`,
  );
}

/** The path of a Chromium, which is installed first if there is none. */
export function ensureChromium() {
  const found = findChromium() ?? installWithApt() ?? installWithPlaywright();
  if (found) return found;
  throw new Error(
    "The browser tests need Chromium, and none could be found or downloaded. Install Chromium, Chrome or Edge, or set CHROMIUM to the full path of one.",
  );
}

function onPath(commands, env) {
  const folders = (env.PATH ?? "").split(delimiter).filter(Boolean);
  const suffix = process.platform === "win32" ? ".exe" : "";
  return commands.flatMap((command) => folders.map((folder) => join(folder, command + suffix)));
}

function usualPlaces(env) {
  const within = (folders, programs) =>
    programs.flatMap((program) => folders.filter(Boolean).map((folder) => join(folder, program)));
  if (process.platform === "darwin")
    return within(["/Applications", join(homedir(), "Applications")], MAC_APPS.map(macProgram));
  if (process.platform === "win32")
    return within([env.LOCALAPPDATA, env.PROGRAMFILES, env["PROGRAMFILES(X86)"]], WINDOWS_PROGRAMS);
  return LINUX_PROGRAMS;
}

function macProgram(app) {
  return `${app}.app/Contents/MacOS/${app}`;
}

/** Newest first. A build lives in chromium-REVISION/chrome-PLATFORM. */
function inPlaywrightCache(env) {
  const caches = {
    darwin: join(homedir(), "Library", "Caches"),
    win32: env.LOCALAPPDATA ?? join(homedir(), "AppData", "Local"),
  };
  const cache = caches[process.platform] ?? env.XDG_CACHE_HOME ?? join(homedir(), ".cache");
  return subfolders(env.PLAYWRIGHT_BROWSERS_PATH || join(cache, "ms-playwright"), /^chromium-\d+$/)
    .sort((a, b) => b.localeCompare(a, "en", { numeric: true }))
    .flatMap((build) => subfolders(build, /^chrome-/))
    .flatMap((folder) => CACHED_PROGRAMS.map((program) => join(folder, program)));
}

function subfolders(folder, pattern) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder)
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));
}

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Ubuntu's chromium-browser can be a stub that only asks for a snap, so on Linux it must answer. */
function isBrowser(path) {
  if (!isProgram(path)) return false;
  return (
    process.platform !== "linux" ||
    spawnSync(path, ["--version"], { stdio: "ignore", timeout: 60_000 }).status === 0
  );
}

function installWithApt() {
  if (process.getuid?.() !== 0 || !existsSync("/etc/debian_version")) return undefined;
  run("apt-get", ["update"]);
  run("apt-get", [
    "-o",
    "DPkg::Lock::Timeout=300",
    "install",
    "-y",
    "--no-install-recommends",
    "chromium",
    "fonts-liberation",
  ]);
  return findChromium();
}

function installWithPlaywright() {
  const folder = dirname(createRequire(import.meta.url).resolve("playwright-core/package.json"));
  run(process.execPath, [join(folder, "cli.js"), "install", "--no-shell", "chromium"]);
  return findChromium();
}

/** Progress goes to standard error, so that standard output holds the path alone. */
function run(command, args) {
  process.stderr.write(`Getting Chromium: ${command} ${args.join(" ")}\n`);
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  spawnSync(command, args, { env, stdio: ["ignore", 2, 2], timeout: INSTALL_TIMEOUT_MS });
}

const script = process.argv[1];
if (script && existsSync(script) && realpathSync(script) === fileURLToPath(import.meta.url)) {
  try {
    process.stdout.write(`${ensureChromium()}\n`);
  } catch (error) {
    process.stderr.write(`${error.message}\n`);
    process.exitCode = 1;
  }
}
