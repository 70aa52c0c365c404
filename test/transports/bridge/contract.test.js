import { describe } from 'vitest';
import { openOnMega, openOnUno, releasedHex } from '../../support/bridge.js';
import { transportContract } from '../../support/contract.js';
import { flashOf } from '../../support/uno.js';

const DECODER = [2, 3, 4, 6];

describe.each([
  ['serial', { transport: 'serial', rst: 9, sense: 2 }, openOnUno],
  ['serial with LOAD on D12 and A0', { transport: 'serial', load: ['D12', 'A0'] }, openOnUno],
  ['serial behind a decoder', { transport: 'serial', decoder: DECODER, rst: 'A5', sense: 'A1' }, openOnUno],
  ['serial on a Mega', { transport: 'serial', load: [10, 'A0', 14], rst: 'A15', sense: 49 }, openOnMega],
  [
    'serial with firmware 1.0',
    { transport: 'serial', load: [10, 'A0'], rst: 9 },
    (setup) => openOnUno(setup, { flash: flashOf(releasedHex('1.0')) }),
  ],
  [
    'serial with firmware 1.1',
    { transport: 'serial', rst: 9, sense: 'A1' },
    (setup) => openOnUno(setup, { flash: flashOf(releasedHex('1.1')) }),
  ],
])('%s', (_, wiring, open) => transportContract(wiring, open));
