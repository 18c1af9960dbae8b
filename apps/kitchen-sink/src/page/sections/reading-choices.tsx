import type { ReadingChoices } from '../../messages.js';

type Option = keyof ReadingChoices;

interface Question {
  readonly label: string;
  /** Each is a button's text and the option's value. */
  readonly answers: readonly (readonly [string, string | boolean])[];
}

const QUESTIONS: Record<Option, Question> = {
  dateOrder: {
    label: 'Date order',
    answers: [
      ['Day first', 'dmy'],
      ['Month first', 'mdy'],
    ],
  },
  decimalMark: {
    label: 'Decimal mark',
    answers: [
      ['Point: 1,234.5', '.'],
      ['Comma: 1.234,5', ','],
    ],
  },
  delimiter: {
    label: 'Between cells',
    answers: [
      ['Comma', ','],
      ['Semicolon', ';'],
      ['Tab', '\t'],
      ['Bar', '|'],
    ],
  },
  header: {
    label: 'First row',
    answers: [
      ['Names', true],
      ['Values', false],
    ],
  },
  encoding: {
    label: 'Encoding',
    answers: [
      ['Western', 'windows-1252'],
      ['Central European', 'windows-1250'],
      ['Cyrillic', 'windows-1251'],
      ['Japanese', 'shift_jis'],
      ['Chinese', 'gb18030'],
      ['Korean', 'euc-kr'],
    ],
  },
};
const OPTIONS = Object.keys(QUESTIONS) as Option[];

/** A reader's error or warning names the option that settles its doubt. */
export function optionsNamedIn(messages: readonly string[]): Option[] {
  return OPTIONS.filter((option) => messages.some((message) => message.includes(`Set ${option} `)));
}

interface Props {
  readonly asked: readonly Option[];
  readonly choices: ReadingChoices;
  onChange(choices: ReadingChoices): void;
}

/** A choice that was made stays in view, so that it can be changed. */
export function ChoiceControls({ asked, choices, onChange }: Props) {
  return OPTIONS.filter((option) => asked.includes(option) || option in choices).map((option) => (
    <div key={option} className="controls choice" role="group" aria-label={QUESTIONS[option].label}>
      {QUESTIONS[option].label}
      {QUESTIONS[option].answers.map(([text, value]) => (
        <button
          key={text}
          aria-pressed={choices[option] === value}
          onClick={() => onChange({ ...choices, [option]: value })}
        >
          {text}
        </button>
      ))}
    </div>
  ));
}
