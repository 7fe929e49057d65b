// These types describe what Python sends, and a drawn case. The Python module that makes each is named beside it.

/** @typedef {[x: number, y: number, width: number, height: number]} Box */

/**
 * From faces.py.
 * @typedef {object} Key
 * @property {number} key
 * @property {string} label
 * @property {string} name What a screen reader calls it.
 * @property {string} description
 * @property {string} front
 * @property {[string, "f" | "g"][]} below
 * @property {boolean} shared
 * @property {number} columns
 * @property {Box} box
 * @property {{top: string, front: string, ink: string}} colours
 */

/**
 * From faces.py.
 * @typedef {object} Model
 * @property {string} name
 * @property {Record<"shell" | "plate" | "glass" | "lit" | "f" | "g" | "h", string>} colours
 * @property {{keys: Key[]}[]} pads
 * @property {Record<string, string[]>} switches
 * @property {string[]} defaultCaptions
 */

/**
 * From page.py.
 * @typedef {object} Setup
 * @property {Record<string, Model>} models
 * @property {Record<string, string>} shortcuts
 * @property {{name: string, suffix: string}[]} formats
 * @property {string[]} layouts
 * @property {number} mostFileBytes
 * @property {string} model The one to draw until Python has answered.
 * @property {Documents | null} opening What the single file holds at first. It is null when there is a server.
 */

/** @typedef {Record<string, string>} Documents The texts that make up the page's memory, by name. */

/** @typedef {Record<string, {text: string, replaces: string | null}>} Changes */

/** @typedef {{track: Box, size: number, reach: number, words?: string[]}} SwitchPlace */
/** @typedef {{keys: Key[], labelSize: number, legendSize: number, below: number}} PlacedPad */

/**
 * @typedef {object} Layout
 * @property {Box} view
 * @property {SVGElement[]} art
 * @property {Box} display
 * @property {Record<string, SwitchPlace>} switches
 * @property {Box} window
 * @property {PlacedPad[]} pads
 * @property {Box} [paper]
 * @property {Box} [paperAdvance]
 */

/** @typedef {{title: string, captions: Record<string, string>}} CardLabel */

/**
 * From sections.py, as are all the views.
 * @typedef {object} FaceView
 * @property {string} model
 * @property {string} display
 * @property {string} lit
 * @property {boolean} working
 * @property {boolean} error
 * @property {Record<string, string>} switches
 * @property {Record<number, string>} previews
 * @property {CardLabel | null} card
 * @property {string} activity
 * @property {{label: string, op: string}[]} offers What the card slot could take now.
 * @property {boolean} writesData
 */

/** @typedef {{number: number, name: string, keycodes: string, label: string, comment: string, heading: string}} Step */
/** @typedef {CardLabel & {instructions: string[], listing: string, fileName: string, steps: Step[]}} ProgramView */
/** @typedef {{name: string, meaning: string, value: string, changed: boolean}} Value */
/** @typedef {{pointer: number, breakpoints: number[], values: Value[], modes: string, waiting: string}} DebuggerView */
/** @typedef {{lines: string[], total: number}} Lines */
/** @typedef {{tape: Lines, shown: Lines}} OutputView */

/**
 * @typedef {CardLabel & {name: string, own: boolean, summary: string, sides: number,
 *   instructions: string[]}} LibraryCard
 */
/** @typedef {{cards: LibraryCard[], scripts: string[]}} LibraryView */
/** @typedef {{place: string, what: string, expected: string, found: string, verdict: string, note: string}} Check */
/** @typedef {{name: string, text: string, checks: Check[], summary: string}} ScriptView */
/** @typedef {{pane: string, sound: boolean, realSpeed: boolean, draft: string | null}} SettingsView */

/**
 * @typedef {object} Sections
 * @property {FaceView} face
 * @property {ProgramView} program
 * @property {DebuggerView} debugger
 * @property {OutputView} output
 * @property {LibraryView} library
 * @property {ScriptView} script
 * @property {SettingsView} settings
 */

/** @typedef {{name: string, content: string}} PackedFile A file, with its content in base64. */
/** @typedef {{value?: any, error?: string, question?: string}} Result */
/** @typedef {{kind: "info" | "warning" | "error", text: string}} Notice */

/**
 * From protocol.py.
 * @typedef {object} Reply
 * @property {Result[]} results
 * @property {Notice[]} notices
 * @property {PackedFile[]} downloads
 * @property {{[K in keyof Sections]?: {version: number, content: Sections[K]}}} sections
 * @property {number | null} due Seconds until the calculator has something to do by itself.
 * @property {Changes} [memory] What the single file is to store.
 */

/**
 * Takes one request as JSON to Python, and brings the reply back.
 * @typedef {(request: string) => Promise<string>} Carrier
 */

export {};
