<?xml version="1.0" encoding="utf-8"?>
<testsuites>
  <testsuite name="Fork: core" errors="0" tests="5" failures="0" skipped="0">
    <testcase classname="Fork: core" name="core: clock drift" time="0.000" />
    <testcase classname="Fork: core" name="core: comparator-stuck" time="0.000" />
    <testcase classname="Fork: core" name="core: corrupt-configuration" time="0.000" />
    <testcase classname="Fork: core" name="core: halt" time="0.000" />
    <testcase classname="Fork: core" name="core: stall" time="0.000" />
  </testsuite>
  <testsuite name="Fork: field" errors="0" tests="3" failures="0" skipped="0">
    <testcase classname="Fork: field" name="field: false-occupied" time="0.000" />
    <testcase classname="Fork: field" name="field: lamp-out" time="0.000" />
    <testcase classname="Fork: field" name="field: trailed" time="0.000" />
  </testsuite>
  <testsuite name="Fork: wrong-side" errors="0" tests="3" failures="2" skipped="0">
    <testcase classname="Fork: wrong-side" name="field: false-clear" time="0.000">
      <failure message="section E shows clear whatever is in it: signal X showed green towards a vehicle in section E">interlocking simulate ../fork.yaml findings/16-dangerous.scenario</failure>
    </testcase>
    <testcase classname="Fork: wrong-side" name="field: false-clear, finding 20" time="0.000">
      <failure message="section P shows clear whatever is in it: signal A showed yellow towards a vehicle in section P">interlocking simulate ../fork.yaml findings/20-dangerous.scenario</failure>
    </testcase>
    <testcase classname="Fork: wrong-side" name="field: loss-of-shunt" time="0.000" />
  </testsuite>
</testsuites>
