/**
 * A routine is generated once it has walked `each` operations for every one that it has reached, and so many `besides`.
 * It has its accesses put in line once it has had `pauses`, and that many again for every ten accesses. The collector
 * of descriptors waits for so many `slabs`. Tests lower them all, so that small programs get there.
 */
export const WARM_UP = { each: 40, besides: 3000, pauses: 10, slabs: 16 };
