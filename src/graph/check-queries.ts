export const CHECK_QUERIES = {};
