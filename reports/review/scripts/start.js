// Turns the plain report into the review page.

steps.forEach(addTools);
desk.hidden = findings.element.hidden = false;
for (const part of [storage, files, chain, cursor, trail, tip, paper]) part.start();
showMarks(steps);
addEventListener("click", onButton);
addEventListener("keydown", onKey);

const opening = tally(steps);
if (opening.changed) message.show(say("revised", opening));
