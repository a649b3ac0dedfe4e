// Stay below 1.6, which crashes Node 20 when it is loaded.
declare module 'fs-native-extensions' {
  /** Takes the kernel's exclusive lock on an open file, unless another has it. */
  export function tryLock(fd: number): boolean;
}
