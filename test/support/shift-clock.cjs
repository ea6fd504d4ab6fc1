// Preloaded into lwt: moves its clock by CLOCK_SHIFT_MS. The clock goes on ticking.
const { now } = Date;
const shifted = () => now() + Number(process.env.CLOCK_SHIFT_MS);

Date.now = shifted;
globalThis.Date = new Proxy(Date, {
  construct: (target, args, subclass) =>
    Reflect.construct(target, args.length > 0 ? args : [shifted()], subclass),
});
