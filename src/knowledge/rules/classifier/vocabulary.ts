function setOf(words: string): ReadonlySet<string> {
  return new Set(words.split(/\s+/));
}

/** Words that say nothing of what is sought, with the verbs of asking. */
export const commonWords = setOf(`a about according across after all also an and any are as at be been before
  between both but by can contain contains content contents could describe did display do does each explain
  fetch find for from get give had has have how i if in into is it its least list me mean means my need no not
  of on only open or our please provide quote read regarding s said say says see shall should show since so
  state states summarise summarize tell text than that the their them there these they this those to under us
  want was we were what when where which who why will with within would yes you your
  ab aber abs absatz alle allen alles als am auch auf aus bedeutet bei beiden besagt bis bitte das dass dem den
  der des die diese diesem diesen dieser dieses du ein eine einem einen einer eines enthält erkläre es fasse
  finde für gemäss gemäß gib gibt haben hat ich ihr im inhalt ins ist ja kann laut lautet liste man mein meine
  mir mit nach nein nenne nicht nur oder regelt sagen sagt seit sich sie sind stehen steht suche über um und
  uns unter vom von vor wann war warum welche welchem welchen welcher welches wer werden wie wir wird wo
  wortlaut zeig zeige zeigen zu zum zur zusammen zwischen`);

/** What can stand between a keyword and its value. */
export const numberMarks = setOf('id no nr num number nummer');

export const conjunctions = setOf('and or vs versus with und oder mit sowie');
export const rangeWords = setOf('to through bis');
/** A date after one of these is a bound, which a filter on values cannot express. */
export const boundWords = setOf('since before after until between seit vor nach bis ab zwischen');

export const exceptingWords = setOf('except excluding than besides apart außer ausser ausgenommen');

export const comparingWords = setOf(`compare compared comparing comparison contrast difference differences
  differ differs versus vs vergleich vergleiche vergleichen verglichen unterschied unterschiede unterscheiden
  unterscheidet`);
export const groupingWords = setOf('across per grouped pro je gruppiert');

const declined = (stems: string) =>
  setOf(stems.replace(/\S+/g, (stem) => ['e', 'en', 'er', 'es', 'em'].map((end) => stem + end).join(' ')));

export const newestWords = new Set([
  ...setOf('last latest newest recent'),
  ...declined('letzt neuest neust jüngst aktuellst'),
]);
export const oldestWords = new Set([...setOf('first oldest earliest'), ...declined('erst ältest frühest')]);

export const numberWords: ReadonlyMap<string, number> = new Map(
  [
    'one two three four five six seven eight nine ten eleven twelve',
    'eins zwei drei vier fünf sechs sieben acht neun zehn elf zwölf',
  ].flatMap((words) => words.split(' ').map((word, index) => [word, index + 1] as const)),
);

export const timeUnits =
  setOf(`minute minutes hour hours day days week weeks month months quarter quarters year
  years minuten stunde stunden tag tage tagen woche wochen monat monate monaten monats quartal quartale jahr
  jahre jahren jahres`);

/** Words for a file of any kind. */
export const fileNouns = setOf(`document file report record note entry letter result visit
  dokument datei bericht akte notiz eintrag brief befund besuch`);
export const pluralFileNouns =
  setOf(`documents docs files reports records notes entries letters results visits
  dokumente dokumenten dateien berichte berichten akten notizen einträge einträgen briefe befunde besuche
  unterlagen`);

/** Each line names one thing. */
export const synonyms: readonly ReadonlySet<string>[] = [
  'article articles art artt artikel artikeln artikels articolo',
  'section sections sec sect § abschnitt abschnitte abschnitts',
  'paragraph paragraphs para § paragraf paragrafen paragraphen',
  'chapter chapters chap kapitel kapiteln kapitels kap',
  'clause clauses klausel klauseln ziffer ziff',
  'annex annexes appendix anhang anlage',
  'recital recitals erwägungsgrund',
  'page pages seite seiten',
  'law laws act acts statute statutes gesetz gesetze gesetzen gesetzes',
  'patient patients patienten patientin',
  'customer customers client clients kunde kunden kundin kundennummer',
  'member members mitglied mitglieder',
  'invoice invoices rechnung rechnungs rechnungen rechnungsnummer',
  'contract contracts vertrag vertrags verträge',
  'case cases fall aktenzeichen',
  'year years jahr',
  'type types typ',
].map(setOf);

/** What a word may be the plural or the genitive of. */
export function baseFormsOf(word: string): string[] {
  if (word.length < 5) return [];
  const stems = ['s', 'es', 'e', 'en', 'n', 'er'].flatMap((end) =>
    word.endsWith(end) ? [word.slice(0, -end.length)] : [],
  );
  const plain = stems.map((stem) =>
    stem.replace(/[äöü](?=[^äöü]*$)/, (vowel) => vowel.normalize('NFD')[0] ?? ''),
  );
  return [...new Set([...stems, ...plain, ...(word.endsWith('ies') ? [`${word.slice(0, -3)}y`] : [])])];
}
