import type { Adapter } from './kind.js';
import { KINDS } from './kinds.js';

/** The adapters of every kind that are plugged in. It opens none of them. */
export async function listAdapters(): Promise<Adapter[]> {
  const drivers = await Promise.all(KINDS.filter(({ deviceLabel }) => deviceLabel).map((kind) => kind.driver()));
  return (await Promise.all(drivers.map(async (driver) => (await driver.adapters?.()) ?? []))).flat();
}
