/** @import { Report } from "../parts/report.js" */

/**
 * @typedef {object} JobKind
 * @property {string} title
 * @property {string} hint
 * @property {string} name what one job is called
 * @property {string} noun the name of the job's input, such as "Plan"
 * @property {string} schema the name of that input's schema in openapi.json
 * @property {string} manual the page of the manual
 * @property {string[]} formats the file formats of the report
 *
 * @typedef {object} JobHeading
 * @property {string} id
 * @property {"running" | "ended" | "interrupted"} state
 * @property {boolean} complete
 * @property {string} created
 * @property {string} title
 * @property {string} outline
 * @property {{good: boolean, text: string} | null} verdict
 * @property {string | null} error
 *
 * @typedef {JobHeading & {yaml: string, adjustable?: string[], report: Report | null}} Job
 * @typedef {{name: string, description: string, needsData: boolean, available: boolean, yaml: string}} Preset
 */

/** @type {Record<string, JobKind>} */
export const JOBS = {
  compare: {
    title: "Compare policies",
    hint: "Gives each policy the same audiences, over the settings and seeds that you choose.",
    name: "comparison",
    noun: "Experiment",
    schema: "Experiment",
    manual: "experiments",
    formats: ["html", "csv", "json"],
  },
  load: {
    title: "Load test",
    hint: "Sends this server arrivals at planned rates, whether or not it keeps up, and shows throughput and latency.",
    name: "load test",
    noun: "Plan",
    schema: "LoadPlan",
    manual: "load",
    formats: ["html", "json"],
  },
};

/** @type {(kind: string, id: string) => string} The job's path in the API. */
export const jobPath = (kind, id) => `/${kind}/jobs/${encodeURIComponent(id)}`;
