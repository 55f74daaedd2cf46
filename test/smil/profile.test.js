import { expect, test } from 'vitest';
import { validateProfile } from '../../src/smil/profile/validate.ts';
import { parseXml } from '../../src/smil/xml/parse.ts';
import { img, w3c } from '../support/engine.js';

const faultsOf = (playlist) => validateProfile(parseXml(playlist, () => {})).map(({ message }) => message);

test('a document that uses every module is valid', () => {
  const head = `<meta name="title" content="All"/>
    <customAttributes><customTest id="kids" defaultState="true" override="visible"/></customAttributes>
    <metadata><rdf:RDF xmlns:rdf="urn:rdf"><rdf:Description>Text</rdf:Description></rdf:RDF></metadata>
    <switch><layout systemScreenSize="1080X1920">
      <root-layout width="1920px" height="1080" background-color="#036"/>
      <region id="main" left="-5%" fit="meetBest" soundLevel="50%" z-index="-1"><region id="inner" bottom="auto"/></region>
      <topLayout open="whenActive" backgroundColor="rgb(0%, 50%, 0%)"/><regPoint id="p" left="50%" regAlign="center"/>
    </layout></switch>
    <meta name="x" content="y"/>
    <transition id="t" type="fade" dur="0.5s" startProgress="0.25" borderColor="blend"/>
    <paramGroup id="g"><param name="a" value="b" valuetype="data"/></paramGroup>`;
  const body = `<par endsync="café" xml:lang="en" xmlns:my="urn:my" my:note="x" fillDefault="transition">
      <video id="café" src="v.mp4" region="main" clip-begin="smpte-25=00:00:01:02" clipEnd="npt=01:30" fill="transition"
             begin="-2s; + 00:01:02.5; a-b.end + 1min; a\\.b.activateEvent-1s; accesskey(;); wallclock( 2027-03-04T09:00:00.5+01:00 )"
             end="a.repeat(2)+1s; a.marker(song); id(a)(3s); wallclock(17:00); indefinite" repeatCount="0.5">
        <switch><area shape="rect" coords="0, 0, 50%, 10" href="#a"><set attributeName="coords" to="0,0,1,1"/></area></switch>
        <animateMotion values="0,0;5,5" dur="1s" fill="freeze"/>
      </video>
      <excl><priorityClass peers="pause"><a href="b.smil" show="new"><brush color="navy" dur="media"/></a></priorityClass></excl>
      <prefetch src="v.mp4" mediaSize="50%"/><my:thing><anything/></my:thing>
    </par>`;
  expect(faultsOf(w3c(body, head))).toEqual([]);
});

test.each([
  [w3c('<region id="r"/>'), /<region> cannot stand inside <body>, only in <layout> or/],
  [w3c('<par><priorityClass/></par>'), /only in <excl>/],
  [w3c('<img src="a.png"><par/></img>'), /<par> cannot stand inside <img>/],
  [w3c('<img src="a.png"><switch><par/></switch></img>'), /<par> cannot stand inside <img>/],
  [w3c('<a href="#a"><a href="#b"/></a>'), /<a> cannot stand inside <a>/],
  [w3c(`<excl><priorityClass/>${img('a')}</excl>`), /either only <priorityClass> or none/],
  [w3c('', '<transition id="t"/><layout/>'), /<head> must hold in this order/],
  [w3c('', '<layout/><layout/>'), /<head> must hold/],
  [w3c('', '<customAttributes/>'), /at least one/],
  ['<smil><body/><head/></smil>', /one <head> and then one <body>/],
  ['<smil xmlns="http://www.w3.org/ns/SMIL"/>', /not a namespace of SMIL 2.1/],
  [w3c('<par>Hello</par>'), /cannot hold text/],
  [w3c('<ticker/>'), /not an element/],
  [w3c('<seq endsync="first"/>'), /<seq> has no attribute "endsync"/],
  [w3c(img('a', 'expr="true()"')), /no attribute "expr"/],
  [w3c(img('a', 'speed="2"')), /no attribute "speed"/],
  [w3c(img('main'), '<layout><region id="main"/></layout>'), /already used/],
  [w3c('<par fill="transition"/>'), /expected one of freeze, remove, hold, auto, default/],
  ...[
    'id="1st"',
    'dur=".5s"',
    'dur="1:30"',
    'dur=""',
    'repeatCount="0"',
    'fit="meetbest"',
    'backgroundColor="#00336680"',
    'width="-1"',
    'begin="wallclock(R/2027-01-01T09:00/P1D)"',
    'begin="wallclock(2027-01-01 09:00)"',
    'begin="notify(fire)"',
    'begin="0s;"',
    'begin="accesskey(Enter)"',
  ].map((attribute) => [
    w3c(`<img src="a.png" ${attribute}/>`),
    /is not allowed in the SMIL 2.1 Language Profile: expected/,
  ]),
])('%s', (playlist, message) => {
  expect(faultsOf(playlist)).toEqual([expect.stringMatching(message)]);
});
