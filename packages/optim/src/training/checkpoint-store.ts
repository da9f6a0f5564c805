// Why a resumed run is charged nothing. A step that is redone gets fresh noise, so no noise ever meets two values,
// whatever has changed in the meantime. That is free because nothing of the first attempt has left: a run gives out
// its model only after the store has taken it in, and the store takes a checkpoint only from the run that read or
// wrote the one before. So one chain of checkpoints reaches the end, it holds each step once, and every later call
// finds the same model there. Each of its steps is a paid mechanism given the earlier ones, on whatever platform.
import { InputError } from "@hushstat/core";
import { parseCheckpoint, writeCheckpoint, type Checkpoint } from "./checkpoint.js";

/**
 * Holds the latest checkpoint of one training run, which is as secret as the data. Like a ledger, it is the record of
 * what was released: move it if you must, but never use a copy or a backup of it.
 */
export interface CheckpointStore {
  /** The checkpoint, or nothing if the store is empty. */
  read(): Uint8Array | undefined;
  /**
   * Stores `next` if the store still holds exactly `expected`, and says whether it did. The comparison and the write
   * must be one atomic step, and the write must be durable by then.
   */
  replace(expected: Uint8Array | undefined, next: Uint8Array): boolean | Promise<boolean>;
}

/** One run's hold on a store. */
export interface CheckpointChain {
  /** Where the run starts, if it is not new. */
  readonly from?: Checkpoint;
  /** Throws if another run has written since. */
  save(checkpoint: Checkpoint): Promise<void>;
}

/** Goes on from the checkpoint `found`, or starts a chain in an empty store. */
export function openChain(store: CheckpointStore, found?: Uint8Array): CheckpointChain {
  let last = found;
  return {
    from: found === undefined ? undefined : parseCheckpoint(found),
    async save(checkpoint) {
      const next = writeCheckpoint(checkpoint);
      if ((await store.replace(last, next)) !== true) {
        throw new InputError(
          "checkpoint",
          "was changed by another run, so this one stops. Call resume to join that one.",
        );
      }
      last = next;
    },
  };
}
