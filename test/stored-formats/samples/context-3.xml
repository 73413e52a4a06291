<?xml version="1.0" encoding="UTF-8"?>
<?xml-bindery-snapshot version="3" checksum="crc32:d23a731b"?>
<PersistentContext xmlns:xb="urn:xml-bindery:snapshot">
  <References class="FastMap">
    <Key class="String" value="runs"/>
    <Value class="Number" value="3"/>
    <Key class="String" value="plan"/>
    <Value class="plan" version="2">
      <tasks>
        <task xb:id="0" title="dig">
          <after class="milestone" xb:id="1" title="open &lt;&amp;&gt;">
            <after xb:ref="0"/>
            <due>2031-04-05T08:30:00.250Z</due>
          </after>
        </task>
        <task class="milestone" xb:ref="1"/>
      </tasks>
      <weeks length="2">
        <int>3</int>
        <int>4</int>
      </weeks>
      <owners>
        <entry>
          <string>ann</string>
          <task class="milestone" xb:ref="1"/>
        </entry>
      </owners>
    </Value>
    <Key class="String" value="next"/>
    <Value xb:ref="0"/>
  </References>
</PersistentContext>