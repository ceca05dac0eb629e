export const SIMULATION_QUERIES = {};
