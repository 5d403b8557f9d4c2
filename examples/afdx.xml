<?xml version="1.0" encoding="UTF-8"?>
<!-- Two sensors and a flight computer on one switch, in the XML of WOPANet. -->
<elements>
  <network name="nose" overhead="67" transmission-capacity="100Mbps"/>
  <station name="air data"/>
  <station name="radar"/>
  <station name="computer"/>
  <switch name="SW" tech-latency="16"/>
  <link name="L1" from="air data" to="SW"/>
  <link name="L2" from="radar" to="SW"/>
  <link name="L3" from="SW" to="computer"/>
  <flow name="speed" source="air data" period="2" deadline="1" max-payload="58">
    <target name="computer"><path node="SW"/><path node="computer"/></target>
  </flow>
  <flow name="echo" source="radar" period="4" deadline="4" max-payload="1183">
    <target name="computer"><path node="SW"/><path node="computer"/></target>
  </flow>
</elements>
