// What was read, on a preview of each sheet. Where the reader asks, its candidates can be clicked there.

import { button, byId, closest, element } from "./dom.js";

/** @import { Location, Reading, Sheet } from "./types" */

/**
 * @param {number} column From 0.
 * @returns {string}
 */
function letters(column) {
  return (column < 26 ? "" : letters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

/**
 * @param {Location} location
 * @param {Sheet} sheet
 */
function isOn(location, sheet) {
  // A workbook of one sheet may go by the file's name alone.
  return location.file === sheet.file && (location.sheet === null || location.sheet === sheet.sheet);
}

/**
 * @param {Location | null} location
 * @param {Sheet} sheet
 * @param {number} row
 * @param {number} column
 */
function covers(location, sheet, row, column) {
  if (!location || !isOn(location, sheet)) return false;
  return row >= location.top && row <= location.bottom && column >= location.left && column <= location.right;
}

/**
 * @param {Sheet} sheet
 * @param {Reading} reading
 */
function preview(sheet, reading) {
  const tables = reading.tables.filter((table) => isOn(table.location, sheet));
  /** @param {number} column */
  const heading = (column) => {
    const fields = tables.flatMap((table) => table.columns.filter((used) => used.column === column));
    return element("th", "", letters(column), ...fields.map(({ field }) => element("b", "", field)));
  };
  const rows = sheet.rows.map(({ number, cells }) => {
    const shown = sheet.columns.map((column, index) => {
      const isTaken = tables.some(
        (table) =>
          covers(table.location, sheet, number, column) &&
          (table.columns.length === 0 || table.columns.some((used) => used.column === column)),
      );
      const choice = reading.choices.findIndex(({ location }) => covers(location, sheet, number, column));
      const cell = element("td", choice >= 0 ? "offered" : isTaken ? "taken" : "", cells[index] ?? "");
      if (choice >= 0) {
        cell.dataset.choice = String(choice);
        cell.title = reading.choices[choice]?.meaning ?? "";
      }
      return cell;
    });
    return element("tr", "", element("th", "", String(number)), ...shown);
  });
  const name = sheet.sheet === null ? sheet.file : `${sheet.file}, sheet ${sheet.sheet}`;
  const use = tables.length > 0 ? `: ${tables.map(({ table }) => table).join(", ")}` : "";
  const header = element("tr", "", element("th", ""), ...sheet.columns.map(heading));
  return element("section", "card", element("h2", "", name + use), element("table", "", header, ...rows));
}

/** @param {string | null | undefined} choice */
function pointAt(choice) {
  for (const cell of byId("sheets").querySelectorAll("[data-choice]")) {
    cell.classList.toggle("pointed", cell.getAttribute("data-choice") === choice);
  }
}

/**
 * @param {Reading} reading
 * @param {string} description Of the plant, if there is one.
 * @param {(choice: number) => void} onAnswer
 */
export function showReading(reading, description, onAnswer) {
  const canPoint = reading.choices.some(({ location }) => location);
  const title = canPoint ? "Which is meant? Click it below." : "Which is meant?";
  byId("question").hidden = reading.fault === null;
  byId("question-title").textContent = reading.choices.length > 0 ? title : "This cannot be read";
  byId("fault").textContent = reading.fault;
  const choices = reading.choices.map(({ meaning }, index) => {
    const choice = button(() => onAnswer(index), meaning);
    for (const type of ["focus", "pointerenter"]) choice.addEventListener(type, () => pointAt(String(index)));
    return choice;
  });
  byId("choices").replaceChildren(...choices);

  byId("understood").hidden = reading.fault !== null;
  byId("description").textContent = description;
  byId("answers").textContent = reading.flags && `On the command line, add ${reading.flags}`;
  byId("notes").replaceChildren(...reading.notes.map((note) => element("li", "", note)));

  const sheets = byId("sheets");
  const isInQuestion = (/** @type {Sheet} */ sheet) =>
    Number(reading.choices.some(({ location }) => location && isOn(location, sheet)) || !!reading.fault?.startsWith(sheet.file));
  const ordered = reading.sheets.toSorted((a, b) => isInQuestion(b) - isInQuestion(a));
  sheets.replaceChildren(...ordered.map((sheet) => preview(sheet, reading)));
  sheets.onpointerover = (event) => pointAt(closest(event, "data-choice")?.getAttribute("data-choice"));
  sheets.onclick = (event) => {
    const cell = closest(event, "data-choice");
    if (cell) onAnswer(Number(cell.getAttribute("data-choice")));
  };
}
