import { testDriverContract } from 'anytemplate/testing';
import { test } from 'vitest';

/** The templates of a type whose embeds are written by `call(tag, args)`. */
function templatesOf(call, embedTags) {
  const [usual] = embedTags;
  return {
    variable: '<p><TMPL_VAR name></p>',
    raw: '<p><TMPL_VAR name ESCAPE=0></p>',
    condition: '<b><TMPL_IF show>yes<TMPL_ELSE>no</TMPL_IF></b>',
    loop: '<TMPL_LOOP items><i><TMPL_VAR name></i></TMPL_LOOP>',
    include: (name) => `<div><TMPL_INCLUDE NAME="${name}"></div>`,
    embed: (tag) => `<div>${call(tag, "'card', 'x y', id")}</div>`,
    embedTags,
    embedInLoop: `<TMPL_LOOP items>${call(usual, "'card', id")}</TMPL_LOOP>`,
    embedInCondition: `<TMPL_IF show>${call(usual, "'card'")}</TMPL_IF>`,
    layout: '<main><TMPL_VAR body></main>',
    syntaxError: 'one\ntwo\n<TMPL_VAR a b c>',
  };
}

const inName = (tag, args) => `<TMPL_VAR NAME="${tag}(${args})">`;
const inExpr = (tag, args) => `<TMPL_VAR EXPR="${tag}(${args})">`;
const asMethod = (tag, args) => inName(`${tag}.embed`, args);

const path = '<p><TMPL_VAR user.name></p>';
const helpersOf = (call) => ({
  helper: `<p>${call('shout', 'name')}</p>`,
  helperOnLine3: `one\ntwo\n${call('shout', 'name')}`,
});

const TEMPLATES = {
  native: { ...templatesOf(inExpr, ['embed', '***component***']), ...helpersOf(inExpr), path },
  'html-template': templatesOf(inName, ['cgiapp_embed', '***component***']),
  'html-template-expr': { ...templatesOf(inExpr, ['cgiapp_embed', 'part']), ...helpersOf(inExpr) },
  'html-template-dot': { ...templatesOf(asMethod, ['cgiapp', 'app']), ...helpersOf(inName), path },
};

for (const [driver, templates] of Object.entries(TEMPLATES)) {
  testDriverContract(test, { driver, templates });
}
