export const SENSITIVITY_QUERIES = {};
