import { capitalised } from '../../text/format';

interface ResultsHeadProps {
  first: string;
  measures: readonly string[];
  /** The columns under each measure. */
  each: string[];
  last: string[];
}

/** The two heading rows of a table of accuracies. */
export function ResultsHead({ first, measures, each, last }: ResultsHeadProps) {
  const tall = (title: string) => (
    <th key={title} rowSpan={2} scope="col">
      {title}
    </th>
  );
  return (
    <thead>
      <tr>
        {tall(first)}
        {measures.map((measure) => (
          <th key={measure} colSpan={each.length} scope="colgroup" className="group">
            {capitalised(measure)} accuracy, %
          </th>
        ))}
        {last.map(tall)}
      </tr>
      <tr>
        {measures.flatMap((measure) =>
          each.map((title) => (
            <th key={measure + title} scope="col">
              {title}
            </th>
          )),
        )}
      </tr>
    </thead>
  );
}
