// Getting a plant: dropped files, chosen files, or an example.

import { button, byId, element } from "./dom.js";

/** @param {File} file */
function isPicture(file) {
  return /\.(png|jpe?g|svg)$/i.test(file.name);
}

/**
 * Files may be dropped anywhere on the page. A picture is the floor plan.
 * @param {(tables: File[], picture: File | undefined) => void} onFiles
 */
export function listenForFiles(onFiles) {
  /** @param {FileList | null | undefined} list */
  const take = (list) => {
    const files = [...(list ?? [])];
    if (files.length > 0) onFiles(files.filter((file) => !isPicture(file)), files.find(isPicture));
  };
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    take(event.dataTransfer?.files);
  });
  for (const input of ["files", "floor-plan-file"].map((id) => byId(id, HTMLInputElement))) {
    input.addEventListener("change", () => {
      take(input.files);
      input.value = "";
    });
  }
  byId("choose-files").addEventListener("click", () => byId("files").click());
}

/**
 * @param {import("./types").State["examples"]} examples
 * @param {(name: string) => void} onChoose
 */
export function showExamples(examples, onChoose) {
  const cards = examples.map(({ name, about }) =>
    button(() => onChoose(name), element("strong", "", name), element("span", "aside", about)),
  );
  byId("examples").replaceChildren(...cards);
}
