; Installs for one user, with no administrator. packaging/windows defines VERSION, NUMBERS, FILES, REMOVE and INSTALLER.
Target amd64-unicode
ManifestDPIAware true
RequestExecutionLevel user
; UNCOMPRESSED=1 in the environment saves minutes on an installer that is only for a test.
!if "$%UNCOMPRESSED%" == 1
    SetCompress off
!else
    SetCompressor /SOLID lzma
    ; Larger than the program, so that its second copy costs next to nothing.
    SetCompressorDictSize 96
!endif

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include path.nsh

!define PROGRAM "$INSTDIR\Pricedesk.exe"
!define UNINSTALLER "$INSTDIR\Uninstall.exe"
!define SHORTCUT "$SMPROGRAMS\Pricedesk.lnk"
!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\Pricedesk"
!define CLASSES "Software\Classes"

Name Pricedesk
OutFile "${INSTALLER}"
BrandingText "Pricedesk ${VERSION}"
InstallDir "$LOCALAPPDATA\Programs\Pricedesk"
InstallDirRegKey HKCU "${LISTING}" InstallLocation
VIProductVersion "${NUMBERS}"
VIAddVersionKey ProductName Pricedesk
VIAddVersionKey FileDescription "Pricedesk installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "The Pricedesk authors"

!define MUI_ICON "..\..\assets\pricedesk.ico"
!define MUI_UNICON "${MUI_ICON}"
!define MUI_DIRECTORYPAGE_TEXT_TOP "Pricedesk is installed for you alone, and needs no administrator. \
    Any desks that you have stay as they are."
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes the program. Your desks, their backups and your settings are kept."
!define MUI_FINISHPAGE_TITLE "Pricedesk is installed"
!define MUI_FINISHPAGE_TEXT "It is in the Start menu, and is the command pricedesk in a new terminal."
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!define MUI_FINISHPAGE_RUN_TEXT "Open Pricedesk"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A running program cannot be opened for writing, nor replaced or removed.
!macro WaitUntilClosed FILE
    ${DoWhile} ${FileExists} "${FILE}"
        ClearErrors
        FileOpen $0 "${FILE}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Pricedesk is running. Close it, and try again." /SD IDCANCEL IDCANCEL`
            Abort "Nothing was changed."
        ${EndIf}
    ${Loop}
!macroend

!macro Associate ENDING KIND TITLE
    WriteRegStr HKCU "${CLASSES}\.${ENDING}" "" "${KIND}"
    WriteRegStr HKCU "${CLASSES}\${KIND}" "" "${TITLE}"
    WriteRegStr HKCU "${CLASSES}\${KIND}\DefaultIcon" "" "${PROGRAM},0"
    WriteRegStr HKCU "${CLASSES}\${KIND}\shell\open\command" "" '"${PROGRAM}" "%1"'
!macroend

!macro Dissociate ENDING KIND
    DeleteRegKey HKCU "${CLASSES}\${KIND}"
    ReadRegStr $0 HKCU "${CLASSES}\.${ENDING}" ""
    ${If} $0 == "${KIND}"
        DeleteRegKey HKCU "${CLASSES}\.${ENDING}"
    ${EndIf}
!macroend

Function .onInit
    ${IfNot} ${AtLeastWin10}
        MessageBox MB_ICONSTOP "Pricedesk needs Windows 10 or later." /SD IDOK
        Abort
    ${EndIf}
FunctionEnd

; By its own uninstaller, which knows which files were its.
Function RemoveEarlierVersion
    ReadRegStr $1 HKCU "${LISTING}" InstallLocation
    ${If} $1 != ""
    ${AndIf} ${FileExists} "$1\Uninstall.exe"
        !insertmacro WaitUntilClosed "$1\Pricedesk.exe"
        !insertmacro WaitUntilClosed "$1\bin\pricedesk.exe"
        ExecWait '"$1\Uninstall.exe" /S _?=$1'
        Delete "$1\Uninstall.exe"
        RMDir "$1"
    ${EndIf}
FunctionEnd

Section
    Call RemoveEarlierVersion
    SetOutPath "$INSTDIR"
    File /r "${FILES}\*"
    WriteUninstaller "${UNINSTALLER}"

    ; The shortcut starts in this folder, so a file saved by a bare name does not land among the program's.
    SetOutPath "$DOCUMENTS"
    CreateShortcut "${SHORTCUT}" "${PROGRAM}" "" "" "" "" "" "Assess, review and publish commodity prices"
    ; Not .pricedesk: a backup has that ending too, and must be restored, never worked on.
    !insertmacro Associate pdbundle Pricedesk.Bundle "Pricedesk bundle"
    !insertmacro Associate pdrequest Pricedesk.Request "Pricedesk join request"
    ${RefreshShellIcons}
    !insertmacro AddToPath "$INSTDIR\bin"

    WriteRegStr HKCU "${LISTING}" DisplayName Pricedesk
    WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${LISTING}" DisplayIcon "${PROGRAM},0"
    WriteRegStr HKCU "${LISTING}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${LISTING}" UninstallString '"${UNINSTALLER}"'
    WriteRegStr HKCU "${LISTING}" QuietUninstallString '"${UNINSTALLER}" /S'
    WriteRegDWORD HKCU "${LISTING}" NoModify 1
    WriteRegDWORD HKCU "${LISTING}" NoRepair 1
    SectionGetSize 0 $0
    WriteRegDWORD HKCU "${LISTING}" EstimatedSize $0
SectionEnd

Section Uninstall
    !insertmacro WaitUntilClosed "${PROGRAM}"
    !insertmacro WaitUntilClosed "$INSTDIR\bin\pricedesk.exe"
    !insertmacro RemoveFromPath "$INSTDIR\bin"
    !insertmacro Dissociate pdbundle Pricedesk.Bundle
    !insertmacro Dissociate pdrequest Pricedesk.Request
    ${RefreshShellIcons}
    Delete "${SHORTCUT}"
    !include "${REMOVE}"
    Delete "${UNINSTALLER}"
    RMDir "$INSTDIR"
    DeleteRegKey HKCU "${LISTING}"
SectionEnd
