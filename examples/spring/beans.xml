<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:p="http://www.springframework.org/schema/p"
       xmlns:context="http://www.springframework.org/schema/context">

  <context:property-placeholder location="classpath:zoo.properties"/>

  <bean id="animal" abstract="true" class="com.example.zoo.Animal" p:age="1"/>
  <bean id="lion" parent="animal" p:name="Leo" p:age="${lion.age}"/>

  <bean id="zoo" class="com.example.zoo.Zoo" init-method="open" destroy-method="close">
    <constructor-arg value="${zoo.name}"/>
    <property name="animals">
      <list>
        <ref bean="lion"/>
        <bean parent="animal" p:name="Pip"/>
      </list>
    </property>
  </bean>
</beans>
