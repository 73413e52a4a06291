<?xml version="1.0" encoding="UTF-8"?>
<plan id="0" version="2">
  <tasks id="1">
    <task id="2" title="dig">
      <after class="milestone" id="3" title="open &lt;&amp;&gt;">
        <after reference="2"/>
        <due>2031-04-05T08:30:00.250Z</due>
      </after>
    </task>
    <task class="milestone" reference="3"/>
  </tasks>
  <weeks length="2" id="4">
    <int>3</int>
    <int>4</int>
  </weeks>
  <owners id="5">
    <entry>
      <string>ann</string>
      <task class="milestone" reference="3"/>
    </entry>
  </owners>
</plan>