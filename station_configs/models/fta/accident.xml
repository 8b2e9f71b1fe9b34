<?xml version="1.0"?>
<!-- An accident that any two of four events cause, in Open-PSA XML. -->
<opsa-mef>
  <define-fault-tree name="Accident">
    <define-gate name="accident">
      <or>
        <gate name="both-of-first"/>
        <gate name="both-of-second"/>
        <gate name="one-of-each"/>
      </or>
    </define-gate>
    <define-gate name="both-of-first">
      <and><basic-event name="x1"/><basic-event name="x2"/></and>
    </define-gate>
    <define-gate name="both-of-second">
      <and><basic-event name="x3"/><basic-event name="x4"/></and>
    </define-gate>
    <define-gate name="one-of-each">
      <and>
        <or><basic-event name="x1"/><basic-event name="x2"/></or>
        <or><basic-event name="x3"/><basic-event name="x4"/></or>
      </and>
    </define-gate>
  </define-fault-tree>
  <!-- The probabilities are assumed. -->
  <model-data>
    <define-basic-event name="x1"><float value="0.01"/></define-basic-event>
    <define-basic-event name="x2"><float value="0.02"/></define-basic-event>
    <define-basic-event name="x3"><float value="0.03"/></define-basic-event>
    <define-basic-event name="x4"><float value="0.04"/></define-basic-event>
  </model-data>
</opsa-mef>
