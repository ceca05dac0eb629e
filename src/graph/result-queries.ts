export const RESULT_QUERIES = {};
