import { describe, expect, test } from 'vitest';
import { migrated } from './petal-support.js';

describe('site-template', () => {
  test.each([
    ['<t:with name=user><t:var name=name/><t:var name=!..:title/><t:var name=title/></t:with>'],
    ['<t:var name=rows:0:name/><t:var name=title:length/><t:var name=title escape=uri/>'],
    ['<t:with name=price><t:set name=to value=fig/><t:var name=$to/></t:with><t:var name=to/>'],
    ['<t:set name=$pick value=ripe/><t:var name=fig/><t:var name=title/>'],
    [
      '<t:loop name=rows><t:lmod value=2><t:set name=name value=even/></t:lmod><t:var name=name/></t:loop>',
    ],
    [
      '<t:loop name=rows><t:loop name=kids><t:lcount value=1><t:var name=!..:name/></t:lcount></t:loop></t:loop>',
    ],
    ['<t:var name=title escape=custom/>', { options: { customEscape: (text) => `[${text}]` } }],
    ['<t:call name=twice args=title/>', { helpers: { twice: (text) => text + text } }],
    ['&euro;  <t:var name=title/>', { options: { crush: true, decodeentities: true } }],
    [
      '&euro;  <t:var name=title escape=html/>',
      { options: { decodeentities: true }, escape: 'none' },
    ],
  ])('verifies %j', async (page, config) => {
    const result = await migrated('site-template', { 'page.html': page }, config);
    expect(result).toMatchObject({ status: 'verified' });
  });
});
