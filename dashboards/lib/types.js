/**
 * What the server sends. /api/v1/openapi.json describes each field.
 *
 * @typedef {"function-arriving" | "item-arriving"} Model
 * @typedef {{policy: string, utility: number, left: number, unserved: number, impatient: number, stepsSeen: number | null}} PolicyTotals
 * @typedef {{step: number, item: string | null, label: string | null, gain: number, served: number, duration?: number, pinned?: boolean}} Pick
 * @typedef {[id: string, budget: number | null, remaining: number | null, percent: number]} DemandSample
 * @typedef {{by: string, groups: {group: string, used: number, limit: number}[]}} Quota
 * @typedef {{itemsSeen: number, slot: number, in: string | null, out: string | null}} Exchange
 * @typedef {{from: number, step: number[], load: number[], utility: number[][]}} History
 *
 * @typedef {object} Extension
 * @property {"utility" | "constraint" | "policy" | "audience" | "format"} kind
 * @property {string} kindTitle
 * @property {string} name
 * @property {string} summary
 * @property {string} example
 * @property {boolean} plugin
 * @property {Model} [model]
 * @property {{name: string, required: boolean, description: string}[]} fields
 *
 * @typedef {object} Simulation
 * @property {string} name
 * @property {string} description
 * @property {Model} model
 * @property {boolean} needsData
 * @property {boolean} available
 * @property {string} yaml
 *
 * @typedef {object} Status
 * @property {string} id
 * @property {string} name
 * @property {Model} model
 * @property {string} policy
 * @property {"running" | "paused" | "finished" | "failed"} state
 * @property {number} step
 * @property {number} utility
 * @property {number} activeDemands
 * @property {number} arrivals
 * @property {boolean} open
 * @property {boolean} endless
 * @property {"manual" | "max" | number} clock
 * @property {boolean} hasArrivalRate
 * @property {number | null} arrivalRate
 * @property {string | null} error
 * @property {PolicyTotals[]} racers
 * @property {number} [stepSeconds]
 * @property {string | null} [start]
 * @property {string} [time]
 * @property {number[]} [sparkline]
 *
 * @typedef {object} RunDetails
 * @property {"snapshot" | "update"} type
 * @property {History} history
 * @property {string} guarantee
 * @property {string} seed
 * @property {number[]} satisfaction
 * @property {string[]} [notes]
 * @property {Pick[]} [picks]
 * @property {Pick[]} [runnersUp]
 * @property {DemandSample[]} [audience]
 * @property {Pick[]} [slots]
 * @property {Exchange[]} [exchanges]
 * @property {Quota[]} [quotas]
 * @property {number} [slotCount]
 * @property {number} [itemsHeld]
 * @property {number | null} [mostItemsHeld]
 * @property {boolean} [offline]
 *
 * @typedef {Status & RunDetails} Frame A frame of the socket, with the complete history.
 * @typedef {{node: HTMLElement, update: (frame: Frame) => void}} Part A piece of a page.
 */
export {};
