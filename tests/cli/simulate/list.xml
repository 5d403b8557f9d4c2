<?xml version="1.0" encoding="UTF-8"?>
<config><interfaces xmlns="urn:ietf:params:xml:ns:yang:ietf-interfaces"><interface>
  <description>t -&gt; b</description>
  <bridge-port><gate-parameter-table>
    <gate-enabled>true</gate-enabled>
    <admin-control-list>
      <gate-control-entry>
        <index>7</index><operation-name>sched:set-gate-states</operation-name>
        <gate-states-value>127</gate-states-value><time-interval-value>1</time-interval-value>
      </gate-control-entry>
      <gate-control-entry>
        <index>3</index><operation-name>sched:set-and-hold-mac</operation-name>
        <gate-states-value>128</gate-states-value><time-interval-value> 2000 </time-interval-value>
      </gate-control-entry>
    </admin-control-list>
    <admin-cycle-time><numerator>1</numerator><denominator>10000</denominator></admin-cycle-time>
    <admin-base-time><seconds>5</seconds><nanoseconds>13000</nanoseconds></admin-base-time>
  </gate-parameter-table></bridge-port>
</interface></interfaces></config>
