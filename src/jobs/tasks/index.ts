// Whatever is exported here can run on a worker thread, through `Threads.run`.
export * from './designs.js';
export * from './frames.js';
