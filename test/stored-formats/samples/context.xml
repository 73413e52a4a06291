<?xml version="1.0" encoding="UTF-8"?>
<PersistentContext id="0">
  <References class="FastMap" id="1">
    <Key class="String" value="runs"/>
    <Value class="Number" value="3"/>
    <Key class="String" value="plan"/>
    <Value class="plan" id="2" version="2">
      <tasks id="3">
        <task id="4" title="dig">
          <after class="milestone" id="5" title="open &lt;&amp;&gt;">
            <after reference="4"/>
            <due>2031-04-05T08:30:00.250Z</due>
          </after>
        </task>
        <task class="milestone" reference="5"/>
      </tasks>
      <weeks length="2" id="6">
        <int>3</int>
        <int>4</int>
      </weeks>
      <owners id="7">
        <entry>
          <string>ann</string>
          <task class="milestone" reference="5"/>
        </entry>
      </owners>
    </Value>
    <Key class="String" value="next"/>
    <Value reference="4"/>
  </References>
</PersistentContext>