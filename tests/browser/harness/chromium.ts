import { chromium } from 'playwright-core';
import { findProgram } from '../../support/requirements.ts';

export const CHROMIUM = process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');

export function launchChromium() {
  return chromium.launch({ executablePath: CHROMIUM });
}
