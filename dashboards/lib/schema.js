/** @import { Path, Value } from "./values.js" */
import { valueAt } from "./values.js";

/**
 * The part of JSON Schema that forms use.
 * @typedef {object} Schema
 * @property {string} [$ref]
 * @property {Schema[]} [allOf]
 * @property {Schema[]} [oneOf]
 * @property {Schema[]} [anyOf]
 * @property {string | string[]} [type]
 * @property {string} [const]
 * @property {string} [pattern]
 * @property {string[]} [enum]
 * @property {string} [description]
 * @property {Record<string, Schema>} [properties]
 * @property {string[]} [required]
 * @property {Schema} [items]
 * @property {Record<string, Schema>} [definitions]
 */

/**
 * The forms that a value may take, with references followed and choices flattened.
 * @type {(root: Schema, schema: Schema) => Schema[]}
 */
export function formsOf(root, schema) {
  const inner = schema.$ref
    ? [root.definitions?.[schema.$ref.replace(/.*\//, "")] ?? {}]
    : (schema.allOf ?? schema.oneOf ?? schema.anyOf);
  return inner ? inner.flatMap((each) => formsOf(root, each)) : [schema];
}

/**
 * The value of `type` that selects this form, if it is one of several kinds of object.
 * @param {Schema} form
 */
export const typeOf = (form) => form.properties?.type?.const;

/**
 * The form of object that a value has or would have.
 * @type {(root: Schema, schema: Schema, value: Value) => Schema | undefined}
 */
export const objectForm = (root, schema, value) =>
  formsOf(root, schema).find((form) => form.properties && [undefined, value?.type].includes(typeOf(form)));

/**
 * The schema of the field at a path, given the types that the document has chosen on the way.
 * @type {(root: Schema, whole: Value, path: Path) => {schema: Schema, required: boolean} | undefined}
 */
export function fieldAt(root, whole, path) {
  const key = path.at(-1);
  if (key === undefined) return { schema: root, required: true };
  const above = fieldAt(root, whole, path.slice(0, -1))?.schema ?? {};
  if (typeof key === "number") {
    const schema = formsOf(root, above).find((form) => form.items)?.items;
    return schema && { schema, required: true };
  }
  const { properties = {}, required = [] } = objectForm(root, above, valueAt(whole, path.slice(0, -1))) ?? {};
  return Object.hasOwn(properties, key)
    ? { schema: properties[key], required: required.includes(key) }
    : undefined;
}
