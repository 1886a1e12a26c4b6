export const STREAMS = {};
