// What text in each legacy code page looks like. Costs are in bits: see encoding-guess.ts.
import type { TextEncoding } from '../../../host/host.ts';

export interface CodePage {
  readonly encoding: TextEncoding;
  /** What it costs to suppose this encoding at all. */
  readonly priorCost: number;
  /** The cost of one word, given as this encoding reads it and as its bytes. */
  costOf(word: string, bytes: Uint8Array): number;
}

const ASCII = 5;
const USUAL_LETTER = 4;
const LETTER = 6;
const ACCENT_AFTER_ACCENT = 9;
const UNLIKELY_LETTER = 15;
const USUAL_IDEOGRAPH = 9;
const IDEOGRAPH = 14;
const RARE_IDEOGRAPH = 21;
const MALFORMED = 40;
/** For an ideograph in the middle of a Latin word. */
const OUT_OF_PLACE = 8;

/** Signs in the places where units and punctuation have them. */
const SIGNS = /°|µ|(?<=[mMtns])[²³]|[±×·§©®™€‰–—…„“”‘’«»´\xa0]|(?<![a-z])[£¥Øº¼½¾](?![a-z]{2})|№/g;

/** The accented letters of each language, in the places where it has them. */
const WESTERN = [
  /[äöüßé]/g, // German
  /[éêëîïôûçâœ]|\Bè|à\b|à$|ù$/g, // French
  /[áéíóúñüºª]|^[¿¡]/g, // Spanish
  /[áàâãçéêíóôúºª]|õ(?=e)/g, // Portuguese
  /[àèéìòù](?![a-z])/g, // Italian
  /[åæøäöé]/g, // Scandinavian
  /[áðéíóúýþæö]/g, // Icelandic
];
const CENTRAL = [
  /[áčďéěíňóřšťúůýžäľĺô]/g, // Czech and Slovak
  /[ąćęłńóśźż]/g, // Polish
  /[áéíóöőúüű]/g, // Hungarian
  /[čćđšž]/g, // Croatian and Slovene
  /[ăâîşţ]/g, // Romanian
  /[äöüßé]/g, // German
];

const USUAL_CYRILLIC = 'оеаинтсрвлкмдпу';
const CYRILLIC_WORDS = /(?<![A-Za-z])[А-яЁёІіЇїЄєҐґЎўЈјЉљЊњЋћЂђЏџ]+(?![A-Za-z])/g;

// Characters that are usual in the headers and labels of measurements.
const SHARED_IDEOGRAPHS =
  '年月日分秒期名度流量功率力水位速向雨平均最大小高低值数一二三上下中入出口用能表室内外正常停止信号定点地方北南西台市光照合作本生工';
const SIMPLIFIED =
  '时间设备称编序状态温湿压电风机组泵站运行测气总有无相频转液进计报警故障开关单类型采集据传感器车线区系统浓东京海';
const TRADITIONAL =
  '時間設備稱編序號狀態溫濕壓電風機組泵站運行測氣總有無相頻轉液進計報警故障開關單類型項資料數傳感器車線區系統濃東';
const JAPANESE =
  '時刻間温湿圧電気風機運転測計値状態降雪積品質情報番異警使発回周波装置場所東京阪圏需要実績表示単項目瞬現象';
const KOREAN =
  '시간일자날짜온도습기압력전류량유속풍향강수평균최고저대소상태정지가동운설비명번호값측위치점서울부산사용발생장실내외' +
  '공조펌프모터센데이인출입구계단합누적주파효율역무경보알람상하중제품라연월년분초양농먼미세원종료작업신회진열냉난방';

function latinCost(languages: readonly RegExp[], word: string): number {
  const letters = word.replace(SIGNS, '').toLowerCase();
  const accented = countOf(letters, /[^\0-\x7f]/g);
  const fitting = Math.max(...languages.map((language) => countOf(letters, language)));
  const inRuns = Math.min(fitting, countOf(letters, /[^\0-\x7f](?=[^\0-\x7f])/g));
  return (
    signsCost(word) +
    (letters.length - accented) * ASCII +
    (fitting - inRuns) * LETTER +
    inRuns * ACCENT_AFTER_ACCENT +
    (accented - fitting) * UNLIKELY_LETTER
  );
}

function cyrillicCost(word: string): number {
  const letters = word.replace(SIGNS, '');
  const words = letters.match(CYRILLIC_WORDS) ?? [];
  const rest = letters.replace(CYRILLIC_WORDS, '');
  const strays = countOf(rest, /[^\0-\x7f]/g);
  let cost = signsCost(word) + strays * UNLIKELY_LETTER + (rest.length - strays) * ASCII;
  for (const letter of words.join('')) {
    const lowerCase = letter.toLowerCase();
    cost += (USUAL_CYRILLIC.includes(lowerCase) ? USUAL_LETTER : LETTER) + (letter === lowerCase ? 0 : 2);
  }
  return cost + countOf(letters, /[а-я](?=[А-Я])/g) * LETTER;
}

/** A sign is cheap by itself, and unlikely beside another character that is not ASCII. */
function signsCost(word: string): number {
  const isAlone = !/[^\0-\x7f]{2}/.test(word.replace(/[А-я]{2,}|°/g, 'x'));
  return countOf(word, SIGNS) * (isAlone ? LETTER : ACCENT_AFTER_ACCENT);
}

/** `isEveryday` tells by a character's bytes whether it lies among the signs and the everyday characters of the code page. */
function ideographic(usual: string, isEveryday: (lead: number, trail: number) => boolean): CodePage['costOf'] {
  return (word, bytes) => {
    let cost =
      countOf(word, /[A-Za-z][^\0-\x7f][A-Za-z]/g) * OUT_OF_PLACE + countOf(word, /[a-z]{2}[^\0-\x7f]$/g) * LETTER;
    let at = 0;
    for (const character of word) {
      const isHalfWidthKana = character >= '\uff61' && character <= '\uff9f';
      if (character < '\x80') {
        cost += ASCII;
      } else if (character === '\ufffd') {
        cost += MALFORMED;
      } else if (isHalfWidthKana) {
        cost += ACCENT_AFTER_ACCENT;
      } else if (usual.includes(character) || /[℃（）％]/.test(character)) {
        cost += USUAL_IDEOGRAPH;
      } else {
        cost += isEveryday(bytes[at], bytes[at + 1]) ? IDEOGRAPH : RARE_IDEOGRAPH;
      }
      at += character < '\x80' || isHalfWidthKana ? 1 : 2;
    }
    return cost;
  };
}

function countOf(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

function isBetween(byte: number, first: number, last: number): boolean {
  return byte >= first && byte <= last;
}

/** Of two readings that cost the same, the earlier wins. */
export const CODE_PAGES: readonly CodePage[] = [
  { encoding: 'windows-1252', priorCost: 0, costOf: (word) => latinCost(WESTERN, word) },
  {
    encoding: 'gbk',
    priorCost: 0,
    costOf: ideographic(
      SHARED_IDEOGRAPHS + SIMPLIFIED,
      (lead, trail) => trail >= 0xa1 && (isBetween(lead, 0xb0, 0xd7) || isBetween(lead, 0xa1, 0xa3) || lead === 0xa6)
    ),
  },
  { encoding: 'windows-1250', priorCost: 6, costOf: (word) => latinCost(CENTRAL, word) },
  { encoding: 'windows-1251', priorCost: 6, costOf: cyrillicCost },
  {
    encoding: 'shift_jis',
    priorCost: 6,
    costOf: ideographic(SHARED_IDEOGRAPHS + JAPANESE, (lead) => lead <= 0x83 || isBetween(lead, 0x87, 0x98)),
  },
  {
    encoding: 'euc-kr',
    priorCost: 6,
    costOf: ideographic(KOREAN, (lead, trail) => trail >= 0xa1 && (isBetween(lead, 0xb0, 0xc8) || lead <= 0xa7)),
  },
  {
    encoding: 'big5',
    priorCost: 6,
    costOf: ideographic(SHARED_IDEOGRAPHS + TRADITIONAL, (lead) => isBetween(lead, 0xa1, 0xc5)),
  },
];
