@echo off
rem Starts whittle on Java 17 or newer: that of JAVA_HOME, or else the one on the PATH.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "VECTOR="
"%JAVA%" --describe-module jdk.incubator.vector >nul 2>&1 && set "VECTOR=--add-modules=jdk.incubator.vector"
"%JAVA%" -XX:MaxRAMPercentage=60 -XX:+DisplayVMOutputToStderr -Xlog:all=off:stdout -Xlog:all=warning:stderr %VECTOR% %JAVA_OPTS% -cp "%~dp0..\lib\*" whittle.cli.Main %*
exit /b %ERRORLEVEL%
