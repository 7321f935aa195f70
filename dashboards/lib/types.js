/**
 * What the server sends. /api/v1/openapi.json describes each field.
 *
 * @typedef {"function-arriving" | "item-arriving"} Model
 * @typedef {{policy: string, utility: number, left: number, unserved: number, impatient: number, hidesTastes: boolean, stepsSeen: number | null}} PolicyTotals
 * @typedef {{step: number, item: string | null, label: string | null, gain: number, served: number, duration?: number, pinned?: boolean}} Pick
 * @typedef {[id: string, budget: number | null, remaining: number | null, percent: number]} DemandSample
 * @typedef {{by: string, groups: {group: string, used: number, limit: number}[]}} Quota
 * @typedef {{itemsSeen: number, slot: number, in: string | null, out: string | null}} Exchange
 * @typedef {{from: number, step: number[], load: (number | null)[], utility: number[][]}} History
 *
 * @typedef {[from: number, until: number]} Range
 * @typedef {{size: number, itemsSeen: number, itemsHeld: number, held: [label: string, from: number, gain: number][]}} Pool
 * @typedef {{sentence: string, leftOut: string, best: string, upperBound: number | null, ladder: import("../parts/ladder.js").Ladder | null, policies: Caveats[]}} Answer
 * @typedef {{item: string, label: string, from: number, plays: number, held: boolean, expired: boolean}} PoolRow
 * @typedef {{policy: string, advantage: string | null, replay: string | null}} Caveats
 * @typedef {{step: number, item: string, label: string, duration: number, gain: number, served: number, pinned: boolean}} Entry
 * @typedef {{item: string, label: string, duration: number, gain: number, served: number, rule: string | null, reason: string | null}} Alternative
 * @typedef {{demand: string, arrival: number, stay: number, impatient: boolean, utility: number, group: string | null, wants: number, wanted: string[]}} OutcomeRow
 *
 * @typedef {object} Plays
 * @property {number} picks
 * @property {number} items
 * @property {{item: string, label: string, plays: number, served: number}[]} top
 * @property {{label: string, picks: number}[]} ages
 *
 * @typedef {object} Explanation
 * @property {Entry} pick
 * @property {number | null} expected
 * @property {boolean} outside
 * @property {number} present
 * @property {number} hadItAlready
 * @property {{demand: string, gain: number}[]} reached
 * @property {Alternative[] | null} runnersUp
 * @property {Alternative[]} barred
 *
 * @typedef {object} Lanes
 * @property {number} from
 * @property {number} until
 * @property {string | null} by
 * @property {string[]} headings
 * @property {{kind: string, name: string, filled: number[], closed: boolean[]}[]} lanes
 * @property {string[]} rules
 *
 * @typedef {object} LeftOut
 * @property {number} demands
 * @property {number} leftOut
 * @property {{label: string, minStay: number, maxStay: number | null, demands: number, leftOut: number}[]} byStay
 * @property {string | null} by
 * @property {string[]} headings
 * @property {{group: string, demands: number, leftOut: number}[]} byGroup
 * @property {{label: string, key: string, leftOut: number, plays: number}[]} mostWanted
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
 * @property {RuleForm} [form]
 * @property {RuleForm} [rankingForm]
 *
 * @typedef {object} RuleForm
 * @property {string} title
 * @property {string} values
 * @property {string} clockValues
 * @property {{field: string, text: string, unset: string | null}[]} labels
 *
 * @typedef {object} Simulation
 * @property {string} name
 * @property {string} description
 * @property {Model} model
 * @property {boolean} needsData
 * @property {boolean} available
 * @property {string} yaml
 *
 * @typedef {object} Check The reply to a dry run.
 * @property {Model} model
 * @property {string} policy
 * @property {string[]} notes
 * @property {number} [demands]
 * @property {number} [items]
 * @property {string[]} [groups]
 * @property {[id: string, label: string][]} [firstItems]
 *
 * @typedef {{column: number, value: string}} ColumnOption
 * @typedef {object} Inspection
 * @property {string} kind
 * @property {string | null} source
 * @property {boolean} onePerson
 * @property {{number: number, heading: string, role: string | null}[]} columns
 * @property {{name: string, chosen: ColumnOption | null, alternatives: ColumnOption[]}[]} roles
 * @property {Record<string, number>} counts
 * @property {Record<string, number>} leftOut
 * @property {string | null} from
 * @property {string | null} until
 * @property {Record<string, string>[]} firstRows
 * @property {string[]} notes
 * @property {string | null} problem
 * @property {string[][]} choices
 * @property {string[]} settings
 *
 * @typedef {{step: number, item: string, label: string}} Lock
 * @typedef {{total: number, first: {step: number, time: string, rule: string, detail: string, cause: string | null}[]}} Breaches
 * @typedef {{before: number, after: number, breaches: Breaches}} EditCheck
 *
 * @typedef {object} RuleReport
 * @property {number} picks
 * @property {number} picksTried
 * @property {number} items
 * @property {{sentence: string, barredAt: number, barred: number, skipped: number}[]} rules
 * @property {Breaches} breaches
 * @property {Lock[]} locks
 * @property {{planned: number, kept: number, placed: number, silence: number} | null} refill
 * @property {string | null} whyNoEdits
 * @property {string | null} whyNoNextWeek
 *
 * @typedef {object} WeekGrid
 * @property {string | null} by
 * @property {string[]} headings
 * @property {string[]} groups
 * @property {{date: string, hours: {hour: number, step: number, steps: number[]}[]}[]} days
 * @property {boolean} more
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
 * @property {string} [timeZone]
 * @property {number} [startMillis]
 * @property {string} [time]
 * @property {number[]} [sparkline]
 * @property {string} [created]
 * @property {import("./settings.js").Settings} [settings]
 *
 * @typedef {object} RunDetails
 * @property {"snapshot" | "update"} type
 * @property {History} history
 * @property {boolean} finishing
 * @property {string} guarantee
 * @property {string} seed
 * @property {number[]} satisfaction
 * @property {string[]} [notes]
 * @property {number | null} [audienceSize]
 * @property {Pool} [pool]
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
 * @typedef {Status & RunDetails} Frame A frame of the socket, with the complete history. All but
 *   its racers and their utilities is of the one policy that it names.
 * @typedef {{node: HTMLElement, update: (frame: Frame) => void}} Part A piece of a page.
 */
export {};
