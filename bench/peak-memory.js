// Plain JavaScript, so that a measured child process needs no loader.
import { readFileSync } from "node:fs";

/** This process's peak resident memory in megabytes. On Linux the usual figure starts at the parent's size. */
export function ownPeakMegabytes() {
  const own = process.platform === "linux" && /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"));
  return (own ? Number(own[1]) : process.resourceUsage().maxRSS) * 1.024e-3;
}
