const RETRY_MS = 1000;

/** Repeats a call for as long as it fails because the files that it needs are still being imported. */
export async function whenFolderIsRead<Result>(call: () => Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await call();
    } catch (error) {
      if (!(error as Error).message.includes('still loading')) {
        throw error;
      }
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}
