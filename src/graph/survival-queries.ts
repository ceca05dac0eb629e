export const SURVIVAL_QUERIES = {};
