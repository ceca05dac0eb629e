/** Sizes past which work is refused, each well above real use. */
export const LIMITS = {
  fileBytes: 20_000_000,
  unpackedBytes: 50_000_000,
  yamlAliases: 1000,
  formulaLength: 20_000,
  formulaDepth: 100,
  treeDepth: 100,
  cells: 20_000,
  strategies: 200,
  states: 1000,
  cycles: 50_000,
  tunnelSteps: 10_000,
  draws: 10_000_000,
  patients: 10_000_000,
  eventsPerPatient: 100_000,
  threads: 256,
  /** Numbers held at once by one calculation: 1 GB of them. */
  storedNumbers: 125_000_000,
} as const;
